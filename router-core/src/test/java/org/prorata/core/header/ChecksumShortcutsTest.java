package org.prorata.core.header;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;

/** The per-packet path's short cuts must give what the general arithmetic does. */
class ChecksumShortcutsTest {
    @Test
    void aSumIsRightExactlyWhenItFoldsToAllOnes() {
        LongStream sums = LongStream.of(1, 0xffff_0000L, 15L << 32, 1L << 46)
                .flatMap(first -> LongStream.range(first, first + 0x3_0000));

        assertThat(sums.filter(sum -> Checksum.isRight(sum) != (Checksum.finish(sum) == 0)))
                .isEmpty();
    }

    @Test
    void loweringTheTimeToLiveUpdatesEveryChecksumAsRfc1624Does() {
        Packet packet = FlowTemplate.udp("10.0.0.1", "10.0.0.2", 1, 2, 0).create(PacketPool.growing(false), 46);
        PacketParser.parse(packet);
        int at = packet.ipOffset + Ipv4.TIME_TO_LIVE;

        assertThat(IntStream.rangeClosed(0, 0xffff).filter(checksum -> {
                    packet.put32(at, 0x4011_0000 | checksum);
                    Ipv4.decrementTimeToLive(packet);
                    return packet.i32(at) != (0x3f11_0000 | Checksum.update(checksum, 0x4011, 0x3f11));
                }))
                .isEmpty();
    }
}
