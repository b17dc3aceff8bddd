package org.prorata.nic.netlink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.prorata.core.address.IpAddress;
import org.prorata.nic.netlink.KernelRoute.Mtu;
import org.prorata.nic.netlink.NetlinkMessage.Link;
import org.prorata.nic.netlink.NetlinkMessage.Neighbour;
import org.prorata.nic.netlink.NetlinkMessage.RouteChange;
import org.prorata.nic.netlink.NetlinkMessage.Upkeep;

class NetlinkParserTest {
    private static final int NEW_LINK = 16;
    private static final int NEW_ROUTE = 24;

    @Property(seed = "1", tries = 50)
    void aRoutesMtuIsReadWithItsOwnLockOnly(
            @ForAll @IntRange(max = 65520) int bytes, @ForAll @IntRange(max = 255) int locks) {
        RouteChange change = (RouteChange) parse(route(bytes, locks)).get(0);
        assertThat(change.route().mtu()).isEqualTo(new Mtu(bytes, (locks & 4) != 0));
    }

    @Property(seed = "2", tries = 50)
    void aLinkIsTheSameWhetherItOrItsIpv6Speaks(@ForAll @IntRange(min = 1280, max = 9000) int ipv6MtuBytes) {
        assertThat(parse(link(false, ipv6MtuBytes)))
                .isEqualTo(parse(link(true, ipv6MtuBytes)))
                .containsExactly(new Link(false, 0, "", 0, 9000, ipv6MtuBytes));
    }

    @Test
    void aWirelessEventIsNoLink() {
        assertThat(parse(message(NEW_LINK, new byte[16], attribute(11, new byte[8]))))
                .isEmpty();
    }

    @Property(seed = "3", tries = 50)
    void aRequestCarriesTheUpkeepThatItWasGiven(@ForAll boolean ipv4, @ForAll boolean learnt, @ForAll int extended) {
        IpAddress address = IpAddress.of(ipv4 ? "10.0.2.2" : "fd00:2::2");
        Upkeep upkeep = new Upkeep(learnt, extended);
        ByteBuffer request = NeighbourRequests.use(3, address, upkeep);
        byte[] body = new byte[request.capacity()];
        request.get(0, body);
        Neighbour neighbour =
                (Neighbour) parse(message(NetlinkParser.RTM_NEWNEIGH, body)).get(0);
        assertThat(neighbour.address()).isEqualTo(address);
        assertThat(neighbour.upkeep()).isEqualTo(upkeep);
    }

    @Property(seed = "4", tries = 500)
    void damagedAttributesGiveNoNegativeMtuAndNoException(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] message = random.nextBoolean() ? route(1400, 4) : link(random.nextBoolean(), 1400);
        for (int i = 0; i < 2; i++) {
            message[16 + random.nextInt(message.length - 16)] = (byte) random.nextInt(random.nextBoolean() ? 32 : 256);
        }
        for (NetlinkMessage each : parse(message)) {
            int bytes = each instanceof Link link
                    ? link.ipv6MtuBytes()
                    : ((RouteChange) each).route().mtu().bytes();
            assertThat(bytes).isNotNegative();
        }
    }

    private static byte[] route(int mtuBytes, int locks) {
        byte[] header = new byte[12];
        header[0] = Attributes.AF_INET;
        return message(NEW_ROUTE, header, attribute(8, attribute(1, numbers(locks)), attribute(2, numbers(mtuBytes))));
    }

    private static byte[] link(boolean fromIpv6, int ipv6MtuBytes) {
        byte[] header = new byte[16];
        header[0] = (byte) (fromIpv6 ? Attributes.AF_INET6 : 0);
        byte[] settings = attribute(2, numbers(0, 64, ipv6MtuBytes, 1));
        byte[] ipv6 = fromIpv6 ? attribute(12, settings) : attribute(26, attribute(Attributes.AF_INET6, settings));
        return message(NEW_LINK, header, attribute(4, numbers(9000)), ipv6);
    }

    private static List<NetlinkMessage> parse(byte[] datagram) {
        List<NetlinkMessage> messages = new ArrayList<>();
        NetlinkParser.parse(ByteBuffer.wrap(datagram), messages::add);
        return messages;
    }

    private static byte[] message(int type, byte[]... parts) {
        byte[] message = behindAHeader(NetlinkParser.HEADER_BYTES, parts);
        view(message).putInt(message.length).putChar((char) type);
        return message;
    }

    private static byte[] attribute(int type, byte[]... parts) {
        byte[] attribute = behindAHeader(Attributes.HEADER_BYTES, parts);
        view(attribute).putChar((char) attribute.length).putChar((char) type);
        return attribute;
    }

    private static byte[] behindAHeader(int headerBytes, byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(new byte[headerBytes]);
        Stream.of(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    private static byte[] numbers(int... values) {
        byte[] bytes = new byte[Integer.BYTES * values.length];
        view(bytes).asIntBuffer().put(values);
        return bytes;
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }
}
