package org.prorata.classifier;

import org.prorata.core.packet.Packet;

/**
 * Lends a first fragment's protocol and ports to the later ones, which carry none. It remembers those and not the rule,
 * so a reload in the middle of a datagram does no harm.
 */
final class Fragments {
    private static final int DATAGRAMS = 4096;

    // Fragments travel together, and a busy sender reuses its 16-bit identifiers within seconds.
    private static final long TIMEOUT_NANOS = 2_000_000_000L;

    // A table's value is an int, so the word is split between two. They see the same calls, and so keep the same keys.
    private final FlowTable lowHalves;
    private final FlowTable highHalves;

    Fragments(long seed) {
        lowHalves = new FlowTable(DATAGRAMS, seed);
        highHalves = new FlowTable(DATAGRAMS, seed);
    }

    /** The {@link Transport} word of a fragment's datagram; the fragment's own if the first has not been seen. */
    long transportOf(Packet packet) {
        // IPv6 leaves the protocol out of a datagram's identity (RFC 8200, section 4.5).
        long protocol = packet.ipVersion == 4 ? packet.protocol : 0;
        long identity = (long) packet.fragmentId << 32 | protocol << 16 | (packet.vlan & 0xffff);
        long own = Transport.of(packet);
        if (!packet.laterFragment) {
            lowHalves.put(packet, identity, (int) own, packet.arrivalNanos + TIMEOUT_NANOS);
            highHalves.put(packet, identity, (int) (own >>> 32), packet.arrivalNanos + TIMEOUT_NANOS);
            return own;
        }
        long lowHalf = lowHalves.find(packet, identity);
        return lowHalf == FlowTable.ABSENT ? own : highHalves.find(packet, identity) << 32 | lowHalf;
    }
}
