package org.prorata.nic.netlink;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;
import org.prorata.core.route.Route;

/**
 * A route as the kernel holds it, without its prefix.
 *
 * @param hops empty if the message names none, as for a next-hop object that the kernel does not spell out
 */
public record KernelRoute(int table, long metric, Route.Kind kind, Mtu mtu, List<Hop> hops) {
    public static final int MAIN_TABLE = 254;
    public static final int LOCAL_TABLE = 255;

    public KernelRoute {
        hops = List.copyOf(hops);
    }

    /** What {@code ip route} shows as {@code mtu} or {@code mtu lock}. A route without one has 0 bytes. */
    public record Mtu(int bytes, boolean locked) {
        public static final Mtu NONE = new Mtu(0, false);
    }

    /**
     * One way out.
     *
     * @param dead whether the kernel passes it over
     * @param encapsulated whether it adds a tunnel header or labels
     */
    public record Hop(int device, @Nullable IpAddress gateway, int weight, boolean dead, boolean encapsulated) {
        /** Whether both lead to the same place, whatever their state. */
        public boolean sameWay(Hop other) {
            return device == other.device && Objects.equals(gateway, other.gateway);
        }
    }

    public KernelRoute withHops(List<Hop> others) {
        return new KernelRoute(table, metric, kind, mtu, others);
    }
}
