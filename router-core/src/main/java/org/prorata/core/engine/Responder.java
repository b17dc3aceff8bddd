package org.prorata.core.engine;

import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;
import org.prorata.core.header.Icmp;
import org.prorata.core.header.Ipv6;
import org.prorata.core.header.Segments;
import org.prorata.core.ip.Echo;
import org.prorata.core.ip.IcmpError;
import org.prorata.core.ip.Martians;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.RateLimiter;
import org.prorata.core.route.NextHop;
import org.prorata.core.route.Route;
import org.prorata.core.status.InterfaceCounters;

/** One worker's answers: echo replies and ICMP errors. They are queued like any other packet. */
final class Responder {
    /** The limits on errors, which outlive plans. Path-MTU discovery must work during a flood of other errors. */
    record Limits(RateLimiter tooBig, RateLimiter others) {
        private static final int PER_SECOND = 100;

        static Limits shareOf(int workers) {
            int perSecond = Math.max(1, PER_SECOND / workers);
            return new Limits(new RateLimiter(perSecond, PER_SECOND), new RateLimiter(perSecond, PER_SECOND / 2));
        }
    }

    private static final int NO_NEXT_HEADER = 59;

    private final Topology topology;
    private final int worker;
    private final PacketPool pool;
    private final Egress egress;
    private final Limits limits;

    Responder(Topology topology, int worker, PacketPool pool, Egress egress, Limits limits) {
        this.topology = topology;
        this.worker = worker;
        this.pool = pool;
        this.egress = egress;
        this.limits = limits;
    }

    /** Takes a packet for one of the router's addresses, where nothing listens but ping. */
    void deliver(Packet packet, InterfaceCounters counters) {
        if (Echo.isRequest(packet)) {
            if (!packet.fragment && !Icmp.hasRightChecksum(packet)) {
                counters.drop(packet, DropReason.BAD_CHECKSUM);
                return;
            }
            NextHop hop = hopBack(packet);
            if (hop != null) {
                send(Echo.replyTo(packet, pool), hop, packet.arrivalNanos);
            }
        } else if (packet.destinationPort != Packet.NONE) {
            report(IcmpError.PORT_UNREACHABLE, 0, packet, packet.arrivalNanos);
        } else if (!packet.fragment && !Icmp.isIcmp(packet) && packet.protocol != NO_NEXT_HEADER) {
            report(IcmpError.UNKNOWN_PROTOCOL, Ipv6.NEXT_HEADER, packet, packet.arrivalNanos);
        }
        counters.consume(packet);
    }

    /** Tells a packet's sender what went wrong, if the rules and the rate allow. The caller keeps the packet. */
    void report(IcmpError error, int parameter, Packet offender, long nowNanos) {
        RateLimiter limiter = error == IcmpError.TOO_BIG ? limits.tooBig() : limits.others();
        NextHop hop = offender.inInterface != Packet.NONE && IcmpError.mayAnswer(offender) ? hopBack(offender) : null;
        if (hop == null || !limiter.tryAcquire(nowNanos)) {
            return;
        }
        IpAddress source = topology.sourceForAnswer(offender, topology.at(hop.outInterface()));
        if (source != null) {
            Segments.complete(offender);
            send(error.about(offender, source, parameter, pool), hop, nowNanos);
        }
    }

    private @Nullable NextHop hopBack(Packet packet) {
        if (Martians.isLinkLocal(packet.sourceHigh, packet.sourceLow)) {
            return topology.at(packet.inInterface).onLink();
        }
        Route route = topology.routes().lookup(packet.sourceHigh, packet.sourceLow);
        return route.kind() == Route.Kind.FORWARD ? route.hopFor(packet) : null;
    }

    private void send(@Nullable Packet answer, NextHop hop, long nowNanos) {
        if (answer != null) {
            topology.at(hop.outInterface()).counters(worker).adopt(answer, nowNanos);
            egress.send(answer, hop);
        }
    }
}
