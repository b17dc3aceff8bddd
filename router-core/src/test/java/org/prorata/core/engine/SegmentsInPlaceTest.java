package org.prorata.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.prorata.core.engine.Frames.udp;
import static org.prorata.core.engine.Rig.LEFT;
import static org.prorata.core.engine.Rig.RIGHT;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.prorata.core.header.Segments;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.SuperFrame;
import org.prorata.core.plan.Device;

/** Whatever reads a segment's payload must fetch it from the super-frame first. */
class SegmentsInPlaceTest {
    private static final int HEADER_BYTES = 42;

    private int freedSuperFrames;

    @ParameterizedTest
    @CsvSource({"forwarded, " + RIGHT + ", 1500", "fragmented, " + RIGHT + ", 576", "quoted, 10.9.9.9, 1500"})
    void aSegmentComesOutAsItsCopyWould(String fate, String destination, int mtu) {
        byte[] frame = Rig.fromLeft(udp(LEFT, destination, 1200));
        assertThat(framesOut(frame, mtu, true))
                .as(fate)
                .isNotEmpty()
                .containsExactlyElementsOf(framesOut(frame, mtu, false));
        assertThat(freedSuperFrames).isEqualTo(2);
    }

    private List<byte[]> framesOut(byte[] frame, int mtu, boolean inPlace) {
        Rig rig = new Rig();
        rig.wanDevice = new Device(Rig.WAN_MAC, mtu, 0, true, false);
        rig.apply();
        SuperFrame source = new SuperFrame(ByteBuffer.wrap(frame), 0, free -> freedSuperFrames++);
        source.open();
        source.ipOffset = 14;
        source.transportOffset = 34;
        source.headerBytes = HEADER_BYTES;
        Packet segment = rig.packet(Arrays.copyOf(Arrays.copyOf(frame, HEADER_BYTES), frame.length), 0);
        source.lendTo(segment, HEADER_BYTES);
        source.release();
        if (!inPlace) {
            Segments.complete(segment);
        }
        rig.router.worker(0).receive(0, segment);
        rig.run(Rig.SECOND);
        return Stream.concat(rig.lan.take().stream(), rig.wan.take().stream()).toList();
    }
}
