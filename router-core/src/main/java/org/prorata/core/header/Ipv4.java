package org.prorata.core.header;

import org.prorata.core.packet.Packet;

/** The IPv4 header (RFC 791): field offsets from its start, and edits that keep its checksum right. */
public final class Ipv4 {
    public static final int TOTAL_LENGTH = 2;
    public static final int IDENTIFICATION = 4;
    public static final int FLAGS_AND_OFFSET = 6;
    public static final int TIME_TO_LIVE = 8;
    public static final int PROTOCOL = 9;
    public static final int CHECKSUM = 10;
    public static final int SOURCE = 12;
    public static final int DESTINATION = 16;
    public static final int HEADER_BYTES = 20;

    public static final int DONT_FRAGMENT = 0x4000;
    public static final int MORE_FRAGMENTS = 0x2000;
    public static final int OFFSET_MASK = 0x1fff;

    private Ipv4() {}

    public static int headerBytes(Packet packet, int ipOffset) {
        return (packet.u8(ipOffset) & 0xf) * 4;
    }

    public static void computeChecksum(Packet packet, int ipOffset) {
        packet.put16(ipOffset + CHECKSUM, 0);
        long sum = Checksum.sum(packet, ipOffset, headerBytes(packet, ipOffset));
        packet.put16(ipOffset + CHECKSUM, Checksum.finish(sum));
    }

    /** Lowers a parsed packet's time to live by one, unless that would leave none. Says whether it did. */
    public static boolean decrementTimeToLive(Packet packet) {
        // The time to live, the protocol and the checksum are one word.
        int word = packet.i32(packet.ipOffset + TIME_TO_LIVE);
        if (word >>> 24 <= 1) {
            return false;
        }
        // What Checksum.update comes to when a word falls by 0x100. Like it, this never gives 0xffff.
        int raised = (word & 0xffff) + 0x100;
        int checksum = (raised + ((raised + 1) >>> 16)) & 0xffff;
        packet.put32(packet.ipOffset + TIME_TO_LIVE, ((word - 0x100_0000) & 0xffff_0000) | checksum);
        return true;
    }
}
