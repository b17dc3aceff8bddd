package org.prorata.core.header;

import org.prorata.core.packet.Packet;

/** The Internet checksum (RFC 1071) and its incremental update (RFC 1624). */
public final class Checksum {
    /** Modulo 2 to the power of 64. */
    private static final long INVERSE_OF_FFFF = -0x0001_0001_0001_0001L;

    private Checksum() {}

    /** The unfolded one's-complement sum of some bytes. Sums of pieces that start at even offsets can be added. */
    public static long sum(Packet packet, int offset, int bytes) {
        long sum = 0;
        int at = offset;
        int end = offset + bytes;
        for (; at + 8 <= end; at += 8) {
            long words = packet.i64(at);
            sum += (words >>> 32) + (words & 0xffff_ffffL);
        }
        for (; at + 2 <= end; at += 2) {
            sum += packet.u16(at);
        }
        return at < end ? sum + ((long) packet.u8(at) << 8) : sum;
    }

    /** The sum of the pseudo-header for the IPv4 or IPv6 header at {@code ipOffset}. */
    public static long pseudoHeader(Packet packet, int ipOffset, int protocol, int transportBytes) {
        long addresses = packet.u8(ipOffset) >>> 4 == 4
                ? sum(packet, ipOffset + Ipv4.SOURCE, 8)
                : sum(packet, ipOffset + Ipv6.SOURCE, 32);
        return addresses + protocol + transportBytes;
    }

    public static int fold(long sum) {
        long folded = (sum >>> 32) + (sum & 0xffff_ffffL);
        folded = (folded >>> 16) + (folded & 0xffff);
        folded = (folded >>> 16) + (folded & 0xffff);
        return (int) ((folded >>> 16) + (folded & 0xffff));
    }

    /** What goes in the checksum field; 0 for the sum of data whose checksum is right. */
    public static int finish(long sum) {
        return ~fold(sum) & 0xffff;
    }

    /** Whether this sum, of data that is not all zero and of its checksum, shows the checksum to be right. */
    public static boolean isRight(long sum) {
        // It must be a multiple of 0xffff. Multiplying by that number's inverse gives only a multiple a small result.
        return (sum * INVERSE_OF_FFFF) >>> Integer.SIZE == 0;
    }

    /** The checksum after one 16-bit word that it covers has changed. */
    public static int update(int checksum, int oldWord, int newWord) {
        int sum = (checksum ^ 0xffff) + (oldWord ^ 0xffff) + newWord;
        sum = (sum & 0xffff) + (sum >>> 16);
        return ~(sum + (sum >>> 16)) & 0xffff;
    }
}
