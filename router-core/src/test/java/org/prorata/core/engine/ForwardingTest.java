package org.prorata.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.prorata.core.engine.Frames.BROADCAST;
import static org.prorata.core.engine.Frames.IP;
import static org.prorata.core.engine.Frames.arp;
import static org.prorata.core.engine.Frames.bytes;
import static org.prorata.core.engine.Frames.describeIcmp;
import static org.prorata.core.engine.Frames.destinationMac;
import static org.prorata.core.engine.Frames.ethernet;
import static org.prorata.core.engine.Frames.hasRightIpv4Checksum;
import static org.prorata.core.engine.Frames.icmp;
import static org.prorata.core.engine.Frames.ip;
import static org.prorata.core.engine.Frames.ipv4;
import static org.prorata.core.engine.Frames.join;
import static org.prorata.core.engine.Frames.type;
import static org.prorata.core.engine.Frames.u16;
import static org.prorata.core.engine.Frames.udp;
import static org.prorata.core.engine.Frames.withTos;
import static org.prorata.core.engine.Rig.LAN_MAC;
import static org.prorata.core.engine.Rig.LEFT;
import static org.prorata.core.engine.Rig.LEFT6;
import static org.prorata.core.engine.Rig.LEFT_MAC;
import static org.prorata.core.engine.Rig.MILLI;
import static org.prorata.core.engine.Rig.RIGHT;
import static org.prorata.core.engine.Rig.RIGHT6;
import static org.prorata.core.engine.Rig.RIGHT_MAC;
import static org.prorata.core.engine.Rig.SECOND;
import static org.prorata.core.engine.Rig.WAN_MAC;
import static org.prorata.core.engine.Rig.fromLeft;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.prorata.core.address.IpAddress;
import org.prorata.core.packet.DropReason;
import org.prorata.core.plan.Device;
import org.prorata.core.plan.RouterPlan;
import org.prorata.core.route.NextHop;
import org.prorata.core.route.Route;

class ForwardingTest {
    private static final int DONT_FRAGMENT = 0x4000;
    private static final byte[] NONE = {};

    private final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({"10.0.1.2, 10.0.2.2, 8", "fd00:1::2, fd00:2::2, 7"})
    void onlyTheHopLimitAndTheLinkAddressesChange(String source, String destination, int hopLimitOffset) {
        byte[] payload = Arrays.copyOf(bytes(1, 2, 3), 30);
        rig.inject(0, join(fromLeft(withTos(ip(source, destination, 17, 9, payload), 0xbb)), bytes(0, 0, 0)));

        byte[] expected = withTos(ip(source, destination, 17, 8, payload), 0xbb);
        byte[] frame = rig.wan.takeOne();
        assertThat(frame[IP + hopLimitOffset]).isEqualTo((byte) 8);
        assertThat(frame).isEqualTo(ethernet(RIGHT_MAC, WAN_MAC, type(expected), expected));
    }

    @Test
    void theLongestPrefixWins() {
        rig.route("172.16.0.0/12", Route.via(1, IpAddress.of(RIGHT)));
        rig.route("172.16.5.0/25", Route.via(0, IpAddress.of(LEFT)));
        rig.send(udp(LEFT, "172.16.5.127", 100));
        rig.send(udp(LEFT, "172.16.5.128", 200));

        assertThat(rig.lan.takeOne()).hasSize(IP + 100);
        assertThat(rig.wan.takeOne()).hasSize(IP + 200);
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 10.0.2.2, MARTIAN",
        "0.1.2.3, 10.0.2.2, MARTIAN",
        "224.0.0.1, 10.0.2.2, MARTIAN",
        "10.0.1.255, 10.0.2.2, MARTIAN",
        "10.0.2.1, 10.0.2.2, MARTIAN",
        "169.254.0.1, 10.0.2.2, MARTIAN",
        "10.0.1.2, 127.0.0.1, MARTIAN",
        "10.0.1.2, 240.0.0.1, MARTIAN",
        "10.0.1.2, 169.254.169.1, MARTIAN",
        "10.0.1.2, 239.1.1.1, NOT_UNICAST",
        "10.0.1.2, 255.255.255.255, NOT_UNICAST",
        "10.0.1.2, 10.0.2.255, NOT_UNICAST",
        "::, fd00:2::2, MARTIAN",
        "::1, fd00:2::2, MARTIAN",
        "ff02::1, fd00:2::2, MARTIAN",
        "fd00:1::2, fe80::9, MARTIAN",
        "fd00:1::2, ::ffff:10.0.2.2, MARTIAN",
        "fd00:1::2, ff0e::1, NOT_UNICAST"
    })
    void martiansAreDroppedInSilenceEvenWithADefaultRoute(String source, String destination, DropReason reason) {
        rig.route("0.0.0.0/0", Route.via(1, IpAddress.of(RIGHT)));
        rig.route("::/0", Route.via(1, IpAddress.of(RIGHT6)));
        rig.send(udp(source, destination, 100));

        assertThat(rig.lanDrops()).containsExactly(entry(reason, 1L));
        assertThat(rig.wan.sent).isEmpty();
        assertThat(rig.lan.sent).isEmpty();
    }

    @Test
    void damagedAndForeignFramesAreCountedByReason() {
        byte[] good = udp(LEFT, RIGHT, 100);
        byte[] corrupt = good.clone();
        corrupt[8]++;
        rig.send(corrupt);
        rig.send(Arrays.copyOf(good, 99));
        rig.inject(0, ethernet(LAN_MAC, LEFT_MAC, 0x86dd, good));
        rig.inject(0, ethernet(RIGHT_MAC, LEFT_MAC, 0x0800, good));
        rig.inject(0, ethernet(BROADCAST, LEFT_MAC, 0x0800, good));
        rig.inject(0, ethernet(LAN_MAC, LEFT_MAC, 0x8100, join(bytes(0, 5, 8, 0), good)));

        assertThat(rig.lanDrops())
                .containsOnlyKeys(
                        DropReason.BAD_CHECKSUM,
                        DropReason.TRUNCATED,
                        DropReason.BAD_HEADER,
                        DropReason.OTHER_HOST,
                        DropReason.NOT_UNICAST,
                        DropReason.NOT_IP);
        assertThat(rig.wan.sent).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "10.0.1.2, 10.0.2.2, 17, 1, 10.0.1.1 > 10.0.1.2 11/0 0",
        "10.0.1.2, 10.9.9.9, 17, 9, 10.0.1.1 > 10.0.1.2 3/0 0",
        "10.0.1.2, 10.0.2.1, 17, 1, 10.0.2.1 > 10.0.1.2 3/3 0",
        "10.0.1.2, 10.0.1.1, 89, 1, 10.0.1.1 > 10.0.1.2 3/2 0",
        "fd00:1::2, fd00:2::2, 17, 1, fd00:1::1 > fd00:1::2 3/0 0",
        "fd00:1::2, fd00:9::9, 17, 9, fd00:1::1 > fd00:1::2 1/0 0",
        "fd00:1::2, fd00:2::1, 17, 1, fd00:2::1 > fd00:1::2 1/4 0",
        "fe80::2, fd00:2::2, 17, 9, fe80::200:ff:fd00:101 > fe80::2 1/2 0"
    })
    void theSenderIsToldWhyAndShownItsPacket(
            String source, String destination, int protocol, int hopLimit, String error) {
        byte[] datagram = ip(source, destination, protocol, hopLimit, new byte[1400]);
        rig.send(datagram);

        byte[] frame = rig.lan.takeOne();
        boolean ipv6 = source.contains(":");
        assertThat(describeIcmp(frame)).isEqualTo(error);
        assertThat(frame).hasSize(IP + (ipv6 ? 1280 : 576)).endsWith(Arrays.copyOf(datagram, ipv6 ? 1232 : 548));
    }

    @Test
    void aBlackholeIsSilentAndAProhibitedRouteIsNot() {
        rig.route("10.8.0.0/16", Route.of(Route.Kind.BLACKHOLE));
        rig.route("10.9.0.0/16", Route.of(Route.Kind.PROHIBIT));
        rig.send(udp(LEFT, "10.8.0.1", 100));
        rig.send(udp(LEFT, "10.9.0.1", 100));

        assertThat(describeIcmp(rig.lan.takeOne())).endsWith("3/13 0");
        assertThat(rig.lanDrops()).containsOnlyKeys(DropReason.BLACKHOLE, DropReason.NO_ROUTE);
    }

    @Test
    void errorsAndLaterFragmentsDrawNoError() {
        rig.send(icmp(LEFT, RIGHT, 1, 3, new byte[32]));
        rig.send(icmp(LEFT6, RIGHT6, 1, 1, new byte[32]));
        rig.send(ipv4(LEFT, RIGHT, 17, 1, 100, NONE, new byte[32]));

        assertThat(rig.lan.sent).isEmpty();
        assertThat(rig.lanDrops()).containsExactly(entry(DropReason.TTL_EXPIRED, 3L));
    }

    @Test
    void aFloodOfExpiringPacketsDrawsFewErrorsAndLeavesPathMtuDiscoveryWorking() {
        rig.wanDevice = new Device(WAN_MAC, 1300, 0, true, false);
        rig.apply();
        for (int i = 0; i < 10_000; i++) {
            rig.run(MILLI / 10);
            rig.send(ip(LEFT, RIGHT, 17, 1, new byte[8]));
        }
        assertThat(rig.lan.take()).hasSizeBetween(100, 150);

        rig.send(ipv4(LEFT, RIGHT, 17, 9, DONT_FRAGMENT, NONE, new byte[1281]));
        assertThat(describeIcmp(rig.lan.takeOne())).endsWith("3/4 1300");
        rig.send(udp(LEFT6, RIGHT6, 1301));
        assertThat(describeIcmp(rig.lan.takeOne())).endsWith("2/0 1300");
    }

    @ParameterizedTest
    @CsvSource({"1300, 1300", "9000, 1400"})
    void theLesserOfTheHopsAndTheDevicesMtuHolds(int hopMtuBytes, int mtuBytes) {
        rig.wanDevice = new Device(WAN_MAC, 1400, 0, true, false);
        Route route = Route.over(List.of(new NextHop(1, IpAddress.of(RIGHT), 1, hopMtuBytes)));
        rig.route("10.9.0.0/16", route);
        rig.route("fd00:9::/64", route);

        rig.send(udp(LEFT6, "fd00:9::1", mtuBytes));
        assertThat(rig.wan.takeOne()).hasSize(IP + mtuBytes);
        rig.send(udp(LEFT6, "fd00:9::1", mtuBytes + 1));
        assertThat(describeIcmp(rig.lan.takeOne())).endsWith("2/0 " + mtuBytes);
        rig.send(ipv4(LEFT, "10.9.0.1", 17, 9, DONT_FRAGMENT, NONE, new byte[mtuBytes - 19]));
        assertThat(describeIcmp(rig.lan.takeOne())).endsWith("3/4 " + mtuBytes);
        rig.send(ipv4(LEFT, "10.9.0.1", 17, 9, 0, NONE, new byte[mtuBytes - 19]));
        assertThat(rig.wan.take()).hasSize(2).allMatch(frame -> frame.length <= IP + mtuBytes);
    }

    @Property(seed = "2", tries = 200)
    void fragmentsFitAndAddUpToTheDatagram(
            @ForAll @IntRange(min = 68, max = 1500) int mtu,
            @ForAll @IntRange(min = 1500, max = 9000) int payloadBytes,
            @ForAll boolean alreadyAFragment) {
        Rig narrow = new Rig();
        narrow.wanDevice = new Device(WAN_MAC, mtu, 0, true, false);
        narrow.apply();
        byte[] payload = new byte[payloadBytes];
        new Random(mtu).nextBytes(payload);
        byte[] copiedAndNot = bytes(0x94, 4, 0, 0, 0x19, 4, 7, 7);
        narrow.send(ipv4(LEFT, RIGHT, 17, 9, alreadyAFragment ? 0x2000 | 50 : 0, copiedAndNot, payload));

        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (byte[] frame : narrow.wan.take()) {
            assertThat(frame.length - IP).isLessThanOrEqualTo(mtu).isEqualTo(u16(frame, IP + 2));
            assertThat(hasRightIpv4Checksum(frame)).isTrue();
            assertThat(Arrays.copyOfRange(frame, IP + 20, IP + 28))
                    .isEqualTo(whole.size() == 0 ? copiedAndNot : bytes(0x94, 4, 0, 0, 1, 1, 1, 1));
            assertThat((u16(frame, IP + 6) & 0x1fff) * 8).isEqualTo(whole.size() + (alreadyAFragment ? 400 : 0));
            whole.write(frame, IP + 28, frame.length - IP - 28);
            assertThat((u16(frame, IP + 6) & 0x2000) != 0).isEqualTo(alreadyAFragment || whole.size() < payloadBytes);
        }
        assertThat(whole.toByteArray()).isEqualTo(payload);
        assertThat(narrow.status().accounting().consumed()).isOne();
    }

    @Test
    void theRouteIsRecordedButNeverTakenFromTheSender() {
        rig.send(ipv4(LEFT, RIGHT, 17, 9, 0, bytes(7, 7, 4, 0, 0, 0, 0, 0), new byte[8]));
        assertThat(rig.wan.takeOne())
                .endsWith(ipv4(LEFT, RIGHT, 17, 8, 0, bytes(7, 7, 8, 10, 0, 2, 1, 0), new byte[8]));

        rig.send(ipv4(LEFT, RIGHT, 17, 9, 0, bytes(131, 7, 4, 10, 0, 2, 2, 0), new byte[8]));
        assertThat(rig.lanDrops()).containsOnlyKeys(DropReason.SOURCE_ROUTED);

        rig.send(ipv4(LEFT, RIGHT, 17, 9, 0, bytes(1, 7, 9, 4), new byte[8]));
        assertThat(describeIcmp(rig.lan.takeOne())).endsWith("12/0 " + (21 << 24));
    }

    @Test
    void aTimestampOptionGetsAnEntryOrCountsAnOverflow() {
        rig.run(5 * MILLI);
        rig.send(ipv4(LEFT, RIGHT, 17, 9, 0, bytes(68, 8, 5, 0, 0, 0, 0, 0), new byte[8]));
        assertThat(rig.wan.takeOne()).containsSequence(68, 8, 9, 0, 0x80, 0, 0, 5);
        rig.send(ipv4(LEFT, RIGHT, 17, 9, 0, bytes(68, 8, 9, 0, 1, 2, 3, 4), new byte[8]));
        assertThat(rig.wan.takeOne()).containsSequence(68, 8, 9, 0x10, 1, 2, 3, 4);
    }

    @ParameterizedTest
    @CsvSource({"10.0.1.2, 10.0.2.1, 8, 0", "fd00:1::2, fd00:1::1, 128, 129"})
    void itAnswersPings(String host, String own, int request, int reply) {
        byte[] body = bytes(0, 0, 0, 7, 1, 2, 3);
        rig.send(icmp(host, own, 1, request, body));

        assertThat(rig.lan.takeOne()).endsWith(icmp(own, host, 64, reply, body));
    }

    @Test
    void behindAHostItForwardsAndLeavesTheRestToTheKernel() {
        rig.mode = RouterPlan.Mode.HOST;
        rig.wanNeighbours = Map.of();
        rig.apply();
        rig.send(icmp(LEFT, "10.0.1.1", 9, 8, new byte[8]));
        rig.inject(0, ethernet(BROADCAST, LEFT_MAC, 0x0806, arp(1, LEFT_MAC, LEFT, "10.0.1.1")));
        rig.send(udp(LEFT, RIGHT, 100));
        assertThat(rig.lan.sent).isEmpty();
        assertThat(rig.wan.sent).isEmpty();
        assertThat(rig.askedOfHost).containsExactly("wan 10.0.2.2");

        rig.wanNeighbours = Map.of(IpAddress.of(RIGHT), RIGHT_MAC);
        rig.apply();
        rig.run(5 * SECOND);
        assertThat(destinationMac(rig.wan.takeOne())).isEqualTo(RIGHT_MAC);
        rig.send(udp(LEFT, RIGHT, 100));
        assertThat(rig.askedOfHost).hasSize(2);
        assertThat(rig.status().accounting().consumed()).isEqualTo(2);
    }

    @Test
    void aBridgePassesTaggedForeignAndDamagedFramesIntact() {
        rig.mode = RouterPlan.Mode.BRIDGE;
        rig.apply();
        byte[] tagged = ethernet(
                RIGHT_MAC,
                LEFT_MAC,
                0x88a8,
                join(bytes(0, 5, 0x81, 0, 0, 6, 8, 0), withTos(udp(LEFT, RIGHT, 1500), 46 << 2)));
        byte[] lldp = ethernet(0x0180_c200_000eL, LEFT_MAC, 0x88cc, new byte[46]);
        byte[] damaged = ethernet(RIGHT_MAC, LEFT_MAC, 0x0800, new byte[46]);
        Stream.of(tagged, lldp, damaged).forEach(frame -> rig.inject(0, frame));
        rig.inject(1, lldp);

        assertThat(rig.wan.take()).containsExactly(tagged, lldp, damaged);
        assertThat(rig.lan.takeOne()).isEqualTo(lldp);
        assertThat(rig.wanStatus().classes().get(0).sentPackets()).isOne();
    }
}
