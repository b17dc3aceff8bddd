package org.prorata.nic.netlink;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;
import org.prorata.core.address.IpPrefix;
import org.prorata.core.route.Route;
import org.prorata.nic.netlink.KernelRoute.Hop;
import org.prorata.nic.netlink.KernelRoute.Mtu;
import org.prorata.nic.netlink.NetlinkMessage.Change;
import org.prorata.nic.netlink.NetlinkMessage.RouteChange;

/** Reads {@code struct rtmsg} and its attributes. */
final class RouteParser {
    private static final int ROUTE_BYTES = 12;
    private static final int HOP_BYTES = 8;
    private static final int RTA_DST = 1;
    private static final int RTA_OIF = 4;
    private static final int RTA_GATEWAY = 5;
    private static final int RTA_PRIORITY = 6;
    private static final int RTA_METRICS = 8;
    private static final int RTA_MULTIPATH = 9;
    private static final int RTA_TABLE = 15;
    private static final int RTA_VIA = 18;
    private static final int RTA_ENCAP = 22;
    private static final int RTAX_LOCK = 1;
    private static final int RTAX_MTU = 2;
    private static final int RTN_UNICAST = 1;
    private static final int RTN_LOCAL = 2;
    private static final int RTN_BROADCAST = 3;
    private static final int RTN_ANYCAST = 4;
    private static final int RTN_MULTICAST = 5;
    private static final int RTN_BLACKHOLE = 6;
    private static final int RTN_PROHIBIT = 8;
    private static final int RTNH_F_DEAD = 1;
    private static final int RTM_F_CLONED = 0x200;
    private static final int NLM_F_MULTI = 2;
    private static final int NLM_F_REPLACE = 0x100;
    private static final int NLM_F_APPEND = 0x800;

    private RouteParser() {}

    /** Null for a route that is multicast, cached, or only for some sources or TOS values. */
    static @Nullable RouteChange parse(boolean removed, int messageFlags, ByteBuffer body) {
        if (body.limit() < ROUTE_BYTES) {
            return null;
        }
        int family = body.get(0);
        int length = body.get(1) & 0xff;
        boolean selective = body.get(2) != 0 || body.get(3) != 0;
        int type = body.get(7);
        int flags = body.getInt(8);
        Attributes attributes = new Attributes(body, ROUTE_BYTES);
        IpAddress destination = length == 0 ? unspecified(family) : attributes.address(RTA_DST, family);
        if (destination == null
                || length > destination.bits()
                || selective
                || type == RTN_MULTICAST
                || (flags & RTM_F_CLONED) != 0) {
            return null;
        }
        KernelRoute route = new KernelRoute(
                attributes.number(RTA_TABLE, body.get(4) & 0xff),
                Integer.toUnsignedLong(attributes.number(RTA_PRIORITY, 0)),
                kind(type),
                mtu(attributes.nested(RTA_METRICS)),
                hops(attributes, family, flags));
        Change change = removed ? Change.REMOVE : change(messageFlags, family);
        return new RouteChange(change, new IpPrefix(destination, length), route);
    }

    private static @Nullable IpAddress unspecified(int family) {
        return switch (family) {
            case Attributes.AF_INET -> IpAddress.ofIpv4(0);
            case Attributes.AF_INET6 -> new IpAddress(0, 0);
            default -> null;
        };
    }

    private static Change change(int messageFlags, int family) {
        if ((messageFlags & NLM_F_REPLACE) != 0) {
            return Change.REPLACE;
        }
        boolean last = family == Attributes.AF_INET6 || (messageFlags & (NLM_F_MULTI | NLM_F_APPEND)) != 0;
        return last ? Change.APPEND : Change.PREPEND;
    }

    private static Route.Kind kind(int type) {
        return switch (type) {
            case RTN_UNICAST -> Route.Kind.FORWARD;
            case RTN_LOCAL, RTN_ANYCAST -> Route.Kind.LOCAL;
            case RTN_BROADCAST -> Route.Kind.BROADCAST;
            case RTN_BLACKHOLE -> Route.Kind.BLACKHOLE;
            case RTN_PROHIBIT -> Route.Kind.PROHIBIT;
            default -> Route.Kind.UNREACHABLE;
        };
    }

    private static Mtu mtu(Attributes metrics) {
        return new Mtu(Math.max(0, metrics.number(RTAX_MTU, 0)), (metrics.number(RTAX_LOCK, 0) & 1 << RTAX_MTU) != 0);
    }

    private static List<Hop> hops(Attributes route, int family, int flags) {
        ByteBuffer multipath = route.get(RTA_MULTIPATH);
        if (multipath == null) {
            int device = route.number(RTA_OIF, 0);
            return device == 0 ? List.of() : List.of(hop(device, 1, flags, route, family));
        }
        List<Hop> hops = new ArrayList<>();
        for (int at = 0; at + HOP_BYTES <= multipath.limit(); ) {
            int length = multipath.getChar(at);
            if (length < HOP_BYTES || length > multipath.limit() - at) {
                break;
            }
            ByteBuffer hop = Attributes.slice(multipath, at, length);
            hops.add(hop(hop.getInt(4), (hop.get(3) & 0xff) + 1, hop.get(2), new Attributes(hop, HOP_BYTES), family));
            at += Attributes.align(length);
        }
        return hops;
    }

    private static Hop hop(int device, int weight, int flags, Attributes attributes, int family) {
        // RTA_VIA names a gateway of the other family, as in RFC 8950.
        ByteBuffer via = attributes.get(RTA_VIA);
        IpAddress gateway = via != null && via.limit() > 2
                ? Attributes.address(via.slice(2, via.limit() - 2), via.getChar(0))
                : attributes.address(RTA_GATEWAY, family);
        return new Hop(device, gateway, weight, (flags & RTNH_F_DEAD) != 0, attributes.get(RTA_ENCAP) != null);
    }
}
