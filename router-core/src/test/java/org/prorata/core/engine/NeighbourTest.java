package org.prorata.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.prorata.core.engine.Frames.BROADCAST;
import static org.prorata.core.engine.Frames.IP;
import static org.prorata.core.engine.Frames.address;
import static org.prorata.core.engine.Frames.arp;
import static org.prorata.core.engine.Frames.bytes;
import static org.prorata.core.engine.Frames.describeIcmp;
import static org.prorata.core.engine.Frames.destinationMac;
import static org.prorata.core.engine.Frames.ethernet;
import static org.prorata.core.engine.Frames.icmp;
import static org.prorata.core.engine.Frames.join;
import static org.prorata.core.engine.Frames.mac;
import static org.prorata.core.engine.Frames.u16;
import static org.prorata.core.engine.Frames.udp;
import static org.prorata.core.engine.Frames.withTos;
import static org.prorata.core.engine.Rig.LEFT;
import static org.prorata.core.engine.Rig.LEFT6;
import static org.prorata.core.engine.Rig.MILLI;
import static org.prorata.core.engine.Rig.RIGHT;
import static org.prorata.core.engine.Rig.RIGHT6;
import static org.prorata.core.engine.Rig.RIGHT_MAC;
import static org.prorata.core.engine.Rig.SECOND;
import static org.prorata.core.engine.Rig.WAN_MAC;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.prorata.core.address.IpAddress;
import org.prorata.core.link.LinkSpec;
import org.prorata.core.packet.DropReason;
import org.prorata.core.plan.Device;
import org.prorata.core.route.Route;
import org.prorata.core.status.NeighbourStatus;

class NeighbourTest {
    private static final long NEW_MAC = 0x0200_0000_0999L;
    private static final int ERROR_BURST = 50;

    private final Rig rig = new Rig();

    @BeforeEach
    void knowNobodyOnTheWan() {
        rig.wanNeighbours = Map.of();
        rig.apply();
    }

    @Test
    void packetsWaitForArpAndThenLeaveInOrder() {
        rig.send(udp(LEFT, RIGHT, 100));
        rig.send(udp(LEFT, RIGHT, 101));
        assertThat(rig.wan.takeOne())
                .isEqualTo(ethernet(BROADCAST, WAN_MAC, 0x0806, arp(1, WAN_MAC, "10.0.2.1", RIGHT)));

        answerArp(RIGHT_MAC);
        assertThat(rig.wan.take())
                .extracting(frame -> frame.length - IP, Frames::destinationMac)
                .containsExactly(tuple(100, RIGHT_MAC), tuple(101, RIGHT_MAC));
    }

    @Test
    void packetsWaitForAnAdvertisementThatDidNotCrossARouter() {
        rig.send(udp(LEFT6, RIGHT6, 100));
        byte[] solicitation = rig.wan.takeOne();
        assertThat(describeIcmp(solicitation)).isEqualTo("fd00:2::1 > ff02::1:ff00:2 135/0 0");
        assertThat(destinationMac(solicitation)).isEqualTo(0x3333_ff00_0002L);

        byte[] body = join(bytes(0x60, 0, 0, 0), address(RIGHT6), bytes(2, 1), mac(RIGHT_MAC));
        rig.inject(1, ethernet(WAN_MAC, RIGHT_MAC, 0x86dd, icmp(RIGHT6, "fd00:2::1", 254, 136, body)));
        assertThat(rig.wan.sent).isEmpty();
        rig.inject(1, ethernet(WAN_MAC, RIGHT_MAC, 0x86dd, icmp(RIGHT6, "fd00:2::1", 255, 136, body)));
        assertThat(destinationMac(rig.wan.takeOne())).isEqualTo(RIGHT_MAC);
    }

    @Test
    void itAnswersForItsOwnAddressesOnlyAndLearnsWhoAsked() {
        rig.inject(1, ethernet(BROADCAST, RIGHT_MAC, 0x0806, arp(1, RIGHT_MAC, RIGHT, "10.0.1.1")));
        assertThat(rig.wan.sent).isEmpty();
        askArp();
        assertThat(rig.wan.takeOne())
                .startsWith(mac(RIGHT_MAC))
                .endsWith(join(bytes(2), mac(WAN_MAC), address("10.0.2.1"), mac(RIGHT_MAC), address(RIGHT)));

        byte[] body = join(new byte[4], address("fd00:2::1"), bytes(1, 1), mac(RIGHT_MAC));
        rig.inject(1, ethernet(0x3333_ff00_0001L, RIGHT_MAC, 0x86dd, icmp(RIGHT6, "ff02::1:ff00:1", 255, 135, body)));
        assertThat(describeIcmp(rig.wan.takeOne())).isEqualTo("fd00:2::1 > fd00:2::2 136/0 " + 0xe000_0000L);
        assertThat(rig.wanStatus().neighbours())
                .extracting(NeighbourStatus::mac)
                .containsExactly(RIGHT_MAC, RIGHT_MAC);
    }

    @Test
    void aSilentNeighbourIsAskedThreeTimesAndReportedUnreachable() {
        for (int i = 0; i < 300; i++) {
            rig.send(udp(LEFT, RIGHT, 100));
        }
        assertThat(rig.status().accounting().held()).isEqualTo(256);
        rig.run(4 * SECOND);

        assertThat(rig.wan.take()).hasSize(3);
        assertThat(rig.lan.take())
                .extracting(Frames::describeIcmp)
                .hasSize(ERROR_BURST)
                .containsOnly("10.0.1.1 > 10.0.1.2 3/1 0");
        assertThat(rig.wanStatus().drops()).containsExactly(entry(DropReason.NO_NEIGHBOUR, 300L));
        assertThat(rig.wanStatus().neighbours()).isEmpty();
    }

    @Test
    void everyPacketThatWaitedInVainIsReportedInOrder() {
        for (int bytes = 100; bytes < 103; bytes++) {
            rig.send(udp(LEFT6, RIGHT6, bytes));
        }
        rig.run(4 * SECOND);

        List<byte[]> errors = rig.lan.take();
        assertThat(errors).extracting(Frames::describeIcmp).containsOnly("fd00:1::1 > fd00:1::2 1/3 0");
        assertThat(errors).extracting(frame -> frame.length - IP - 48).containsExactly(100, 101, 102);
        assertThat(rig.wanStatus().drops()).containsExactly(entry(DropReason.NO_NEIGHBOUR, 3L));
    }

    @Test
    void longQueuesLeaveAnErrorForEachOtherNeighbour() {
        for (int i = 0; i < 100; i++) {
            rig.send(udp(LEFT, "10.0.2.7", 100));
            if (i == 0) {
                rig.send(udp(LEFT6, RIGHT6, 100));
            }
            rig.send(udp(LEFT, "10.0.2.8", 100));
        }
        rig.run(4 * SECOND);

        assertThat(rig.lan.take())
                .extracting(Frames::describeIcmp)
                .hasSize(ERROR_BURST)
                .containsOnlyOnce("fd00:1::1 > fd00:1::2 1/3 0");
    }

    @Test
    void errorsThatGoByTheSilentNeighbourItselfWaitAfreshAndDrawNoMore() {
        rig.route("10.9.0.0/16", Route.via(1, IpAddress.of(RIGHT)));
        for (int i = 0; i < 3; i++) {
            rig.send(udp("10.9.0.1", RIGHT, 100));
        }
        rig.run(4 * SECOND);
        assertThat(rig.status().accounting().held()).isEqualTo(3);

        rig.run(4 * SECOND);
        assertThat(rig.status().accounting().held()).isZero();
        assertThat(rig.wanStatus().drops()).containsExactly(entry(DropReason.NO_NEIGHBOUR, 6L));
        assertThat(rig.wanStatus().neighbours()).isEmpty();
    }

    @Test
    void aNeighbourThatQuietlyChangesItsAddressIsFoundWithinSixSeconds() {
        askArp();
        long lastMac = 0;
        for (int i = 0; i < 60; i++) {
            rig.run(100 * MILLI);
            rig.send(udp(LEFT, RIGHT, 100));
            for (byte[] frame : rig.wan.take()) {
                lastMac = destinationMac(frame);
                if (lastMac == BROADCAST) {
                    answerArp(NEW_MAC);
                }
            }
        }
        assertThat(lastMac).isEqualTo(NEW_MAC);
        assertThat(rig.wanStatus().drops()).isEmpty();
    }

    @Test
    void anUnusedNeighbourIsForgottenAndAStaticOneIgnoresTheWire() {
        askArp();
        rig.run(70 * SECOND);
        assertThat(rig.wanStatus().neighbours()).isEmpty();

        rig.wanNeighbours = Map.of(IpAddress.of(RIGHT), NEW_MAC);
        rig.apply();
        askArp();
        rig.wan.take();
        rig.send(udp(LEFT, RIGHT, 100));
        assertThat(destinationMac(rig.wan.takeOne())).isEqualTo(NEW_MAC);
    }

    @Test
    void aScanIsBoundedAndLeavesAKnownNeighbourAlone() {
        askArp();
        int delivered = 0;
        int solicitations = 0;
        for (int i = 1; i <= 20_000; i++) {
            rig.run(MILLI / 2);
            rig.send(udp(LEFT6, "fd00:2::9:" + Integer.toHexString(i), 100));
            rig.send(udp(LEFT, RIGHT, 100));
            for (byte[] frame : rig.wan.take()) {
                switch (u16(frame, 12)) {
                    case 0x0800 -> delivered++;
                    case 0x86dd -> solicitations++;
                    default -> answerArp(RIGHT_MAC);
                }
            }
        }
        assertThat(delivered).isEqualTo(20_000);
        assertThat(solicitations).isLessThan(1300);
        assertThat(rig.wanStatus().neighbours()).hasSizeLessThan(260);
        assertThat(rig.status().accounting().held()).isLessThan(260);
    }

    @Test
    void arpPassesAFullQueue() {
        rig.link = LinkSpec.of(1_000_000, 1);
        rig.qdisc = new PriorityQdisc(10);
        rig.apply();
        askArp();
        for (int i = 0; i < 100; i++) {
            rig.send(withTos(udp(LEFT, RIGHT, 1500), 46 << 2));
        }
        rig.run(MILLI);
        rig.wan.take();
        askArp();
        rig.run(13 * MILLI);

        assertThat(u16(rig.wan.take().get(0), 12)).isEqualTo(0x0806);
    }

    @Test
    void aDeviceWithANewAddressAnnouncesIt() {
        rig.wanDevice = new Device(NEW_MAC, 1500, 0, true, false);
        rig.apply();
        rig.run(0);

        List<byte[]> frames = rig.wan.take();
        assertThat(frames.get(0)).endsWith(arp(1, NEW_MAC, "10.0.2.1", "10.0.2.1"));
        assertThat(describeIcmp(frames.get(1))).startsWith("fd00:2::1 > ff02::1 136/0");
    }

    private void askArp() {
        rig.inject(1, ethernet(BROADCAST, RIGHT_MAC, 0x0806, arp(1, RIGHT_MAC, RIGHT, "10.0.2.1")));
    }

    private void answerArp(long mac) {
        rig.inject(1, ethernet(WAN_MAC, mac, 0x0806, arp(2, mac, RIGHT, "10.0.2.1")));
    }
}
