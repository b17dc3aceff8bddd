package org.prorata.core.ip;

import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;
import org.prorata.core.header.Ipv6;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.Packet;

/** Addresses that a router must not accept or forward (RFC 1812 section 5.3.7, RFC 3927, RFC 4291). */
public final class Martians {
    private static final int IPV4_LINK_LOCAL = 169 << 8 | 254;

    // By first byte: the blocks in which every address is unicast and may leave its link.
    private static final boolean[] ORDINARY_IPV4 = new boolean[256];
    private static final boolean[] ORDINARY_IPV6 = new boolean[256];

    static {
        for (int first = 0; first < 256; first++) {
            ORDINARY_IPV4[first] = isUnicast(first << 24) && first != IPV4_LINK_LOCAL >>> 8;
            ORDINARY_IPV6[first] = first != 0 && first < 0xfe;
        }
    }

    private Martians() {}

    /** A quick test that nearly all parsed packets pass. For those, {@link #check} and {@link #isLinkLocal} find nothing. */
    public static boolean hasOrdinaryAddresses(Packet packet) {
        return packet.ipVersion == 4
                ? ORDINARY_IPV4[(int) packet.sourceLow >>> 24] && ORDINARY_IPV4[(int) packet.destinationLow >>> 24]
                : ORDINARY_IPV6[(int) (packet.sourceHigh >>> 56)]
                        && ORDINARY_IPV6[(int) (packet.destinationHigh >>> 56)];
    }

    /** Why a parsed packet is neither for forwarding nor for the router, or null. */
    public static @Nullable DropReason check(Packet packet) {
        if (packet.ipVersion == 4) {
            int destination = (int) packet.destinationLow;
            if (destination >>> 28 == 0xe || destination == -1) {
                return DropReason.NOT_UNICAST;
            }
            return isUnicast((int) packet.sourceLow) && isUnicast(destination) ? null : DropReason.MARTIAN;
        }
        if (Ipv6.isMulticast(packet.destinationHigh)) {
            return DropReason.NOT_UNICAST;
        }
        return isUnicast(packet.sourceHigh, packet.sourceLow)
                        && isUnicast(packet.destinationHigh, packet.destinationLow)
                ? null
                : DropReason.MARTIAN;
    }

    /** Whether an address means something only on its own link. */
    public static boolean isLinkLocal(long high, long low) {
        return IpAddress.isIpv4(high, low) ? (int) low >>> 16 == IPV4_LINK_LOCAL : Ipv6.isLinkLocal(high);
    }

    private static boolean isUnicast(int address) {
        int network = address >>> 24;
        return network != 0 && network != 127 && network < 224;
    }

    /** {@code ::/64} holds the unspecified and loopback addresses, and those that stand for IPv4 inside a host. */
    private static boolean isUnicast(long high, long low) {
        return !Ipv6.isMulticast(high) && (high != 0 || (low >>> 32 != 0 && !IpAddress.isIpv4(high, low)));
    }
}
