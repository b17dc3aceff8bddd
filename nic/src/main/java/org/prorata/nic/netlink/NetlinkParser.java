package org.prorata.nic.netlink;

import java.nio.ByteBuffer;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;
import org.prorata.core.address.IpPrefix;
import org.prorata.nic.netlink.NetlinkMessage.Address;
import org.prorata.nic.netlink.NetlinkMessage.Done;
import org.prorata.nic.netlink.NetlinkMessage.Interrupted;
import org.prorata.nic.netlink.NetlinkMessage.Link;
import org.prorata.nic.netlink.NetlinkMessage.Neighbour;
import org.prorata.nic.netlink.NetlinkMessage.NextHopRemoved;
import org.prorata.nic.netlink.NetlinkMessage.Upkeep;

/** Reads rtnetlink datagrams. It skips whatever it does not understand, and no bytes make it throw. */
public final class NetlinkParser {
    static final int HEADER_BYTES = 16;
    static final int NEIGHBOUR_BYTES = 12;
    static final int RTM_NEWNEIGH = 28;
    static final int LINK_BYTES = 16;
    static final int NDA_DST = 1;
    static final int NDA_FLAGS_EXT = 15;
    static final int NTF_EXT_LEARNED = 0x10;

    private static final int NLMSG_ERROR = 2;
    private static final int NLMSG_DONE = 3;
    static final int RTM_NEWLINK = 16;
    private static final int RTM_DELLINK = 17;
    private static final int RTM_NEWADDR = 20;
    private static final int RTM_DELADDR = 21;
    private static final int RTM_NEWROUTE = 24;
    private static final int RTM_DELROUTE = 25;
    private static final int RTM_DELNEIGH = 29;
    private static final int RTM_DELNEXTHOP = 105;
    private static final int NLM_F_DUMP_INTR = 0x10;

    private static final int IFLA_IFNAME = 3;
    private static final int IFLA_MTU = 4;
    private static final int IFLA_PROTINFO = 12;
    private static final int IFLA_AF_SPEC = 26;
    private static final int IFLA_INET6_CONF = 2;
    private static final int DEVCONF_MTU6_OFFSET = 8;

    private static final int ADDRESS_BYTES = 8;
    private static final int IFA_ADDRESS = 1;
    private static final int IFA_LOCAL = 2;
    private static final int IFA_F_DADFAILED_OR_TENTATIVE = 0x48;

    private static final int NDA_LLADDR = 2;
    private static final int NTF_PROXY = 0x08;
    private static final int NUD_VALID = 0xde;
    private static final int NUD_NOARP_OR_PERMANENT = 0xc0;

    private NetlinkParser() {}

    /** Hands over each message between the start of {@code datagram} and its limit. */
    public static void parse(ByteBuffer datagram, Consumer<NetlinkMessage> consumer) {
        ByteBuffer bytes = Attributes.slice(datagram, 0, datagram.limit());
        for (int at = 0; at + HEADER_BYTES <= bytes.limit(); ) {
            int length = bytes.getInt(at);
            if (length < HEADER_BYTES || length > bytes.limit() - at) {
                return;
            }
            int flags = bytes.getChar(at + 6);
            if ((flags & NLM_F_DUMP_INTR) != 0) {
                consumer.accept(new Interrupted());
            }
            ByteBuffer body = Attributes.slice(bytes, at + HEADER_BYTES, length - HEADER_BYTES);
            NetlinkMessage message = message(bytes.getChar(at + 4), flags, body);
            if (message != null) {
                consumer.accept(message);
            }
            at += Attributes.align(length);
        }
    }

    private static @Nullable NetlinkMessage message(int type, int flags, ByteBuffer body) {
        return switch (type) {
            case NLMSG_ERROR, NLMSG_DONE -> new Done(body.limit() < 4 ? 0 : -body.getInt(0));
            case RTM_NEWLINK, RTM_DELLINK -> link(type == RTM_DELLINK, body);
            case RTM_NEWADDR, RTM_DELADDR -> address(type == RTM_DELADDR, body);
            case RTM_NEWROUTE, RTM_DELROUTE -> RouteParser.parse(type == RTM_DELROUTE, flags, body);
            case RTM_NEWNEIGH, RTM_DELNEIGH -> neighbour(type == RTM_DELNEIGH, body);
            case RTM_DELNEXTHOP -> new NextHopRemoved();
            default -> null;
        };
    }

    private static @Nullable Link link(boolean removed, ByteBuffer body) {
        if (body.limit() < LINK_BYTES) {
            return null;
        }
        // IPv6 tells of an advertised MTU in its own family. A port that leaves a bridge is "deleted" in the bridge's.
        boolean fromIpv6 = body.get(0) == Attributes.AF_INET6 && !removed;
        if (body.get(0) != 0 && !fromIpv6) {
            return null;
        }
        Attributes attributes = new Attributes(body, LINK_BYTES);
        // A wireless event comes as a link too, but says nothing of its settings.
        if (!removed && attributes.get(IFLA_MTU) == null) {
            return null;
        }
        Attributes ipv6 = fromIpv6
                ? attributes.nested(IFLA_PROTINFO)
                : attributes.nested(IFLA_AF_SPEC).nested(Attributes.AF_INET6);
        return new Link(
                removed,
                body.getInt(4),
                attributes.text(IFLA_IFNAME),
                body.getInt(8),
                attributes.number(IFLA_MTU, 0),
                ipv6MtuBytes(ipv6.get(IFLA_INET6_CONF)));
    }

    private static int ipv6MtuBytes(@Nullable ByteBuffer settings) {
        return settings == null || settings.limit() < DEVCONF_MTU6_OFFSET + Integer.BYTES
                ? 0
                : Math.max(0, settings.getInt(DEVCONF_MTU6_OFFSET));
    }

    private static @Nullable Address address(boolean removed, ByteBuffer body) {
        if (body.limit() < ADDRESS_BYTES) {
            return null;
        }
        Attributes attributes = new Attributes(body, ADDRESS_BYTES);
        // On a point-to-point link, IFA_ADDRESS is the peer's.
        IpAddress address =
                attributes.address(attributes.get(IFA_LOCAL) != null ? IFA_LOCAL : IFA_ADDRESS, body.get(0));
        int length = body.get(1) & 0xff;
        if (address == null || length > address.bits()) {
            return null;
        }
        boolean usable = (body.get(2) & IFA_F_DADFAILED_OR_TENTATIVE) == 0;
        return new Address(removed, body.getInt(4), new IpPrefix(address, length), usable);
    }

    private static @Nullable Neighbour neighbour(boolean removed, ByteBuffer body) {
        if (body.limit() < NEIGHBOUR_BYTES || (body.get(10) & NTF_PROXY) != 0) {
            return null;
        }
        Attributes attributes = new Attributes(body, NEIGHBOUR_BYTES);
        IpAddress address = attributes.address(NDA_DST, body.get(0));
        if (address == null) {
            return null;
        }
        int state = removed ? 0 : body.getChar(8);
        OptionalLong mac = (state & NUD_VALID) != 0 ? attributes.mac(NDA_LLADDR) : OptionalLong.empty();
        Upkeep upkeep = new Upkeep((body.get(10) & NTF_EXT_LEARNED) != 0, attributes.number(NDA_FLAGS_EXT, 0));
        return new Neighbour(body.getInt(4), address, mac, (state & NUD_NOARP_OR_PERMANENT) != 0, upkeep);
    }
}
