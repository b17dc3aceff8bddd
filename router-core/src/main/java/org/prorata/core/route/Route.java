package org.prorata.core.route;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.prorata.core.address.Hashing;
import org.prorata.core.address.IpAddress;
import org.prorata.core.packet.Packet;

/** What to do with the packets for a prefix. Only a {@code FORWARD} route has next hops. */
public final class Route {
    /** The kinds of route. */
    public enum Kind {
        FORWARD,
        LOCAL,
        /** A connected subnet's broadcast address, which is not forwarded (RFC 2644). */
        BROADCAST,
        BLACKHOLE,
        UNREACHABLE,
        PROHIBIT
    }

    private final Kind kind;
    private final NextHop[] hops;
    private final int totalWeight;

    /** Null unless there is exactly one. */
    private final @Nullable NextHop onlyHop;

    private Route(Kind kind, List<NextHop> hops) {
        if (hops.isEmpty() == (kind == Kind.FORWARD)) {
            throw new IllegalArgumentException("a forwarding route, and no other, needs a next hop");
        }
        this.kind = kind;
        this.hops = hops.toArray(NextHop[]::new);
        this.totalWeight = hops.stream().mapToInt(NextHop::weight).sum();
        this.onlyHop = hops.size() == 1 ? hops.get(0) : null;
    }

    public static Route of(Kind kind) {
        return new Route(kind, List.of());
    }

    public static Route via(int outInterface, @Nullable IpAddress gateway) {
        return over(List.of(new NextHop(outInterface, gateway, 1)));
    }

    public static Route over(List<NextHop> hops) {
        return new Route(Kind.FORWARD, hops);
    }

    public Kind kind() {
        return kind;
    }

    /** Whether the kind is {@code FORWARD}. */
    public boolean forwards() {
        return onlyHop != null || kind == Kind.FORWARD;
    }

    public List<NextHop> hops() {
        return List.of(hops);
    }

    /** The next hop for a parsed packet. All packets of a flow get the same one. */
    public NextHop hopFor(Packet packet) {
        if (onlyHop != null) {
            return onlyHop;
        }
        // Only a datagram's first fragment has ports, so no fragment's are used.
        long ports = packet.fragment ? 0 : (long) packet.sourcePort << 16 ^ packet.destinationPort;
        long hash = Hashing.mix(Hashing.mix(packet.sourceHigh, packet.sourceLow), ports);
        hash = Hashing.mix(hash, Hashing.mix(packet.destinationHigh, packet.destinationLow));
        int point = (int) (((hash >>> 32) * totalWeight) >>> 32);
        int index = 0;
        while ((point -= hops[index].weight()) >= 0) {
            index++;
        }
        return hops[index];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Route route && kind == route.kind && Arrays.equals(hops, route.hops);
    }

    @Override
    public int hashCode() {
        return 31 * kind.hashCode() + Arrays.hashCode(hops);
    }

    @Override
    public String toString() {
        return kind == Kind.FORWARD ? Arrays.toString(hops) : kind.toString();
    }
}
