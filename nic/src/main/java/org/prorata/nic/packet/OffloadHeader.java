package org.prorata.nic.packet;

import java.nio.ByteBuffer;
import org.prorata.core.header.Segments;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.SuperFrame;

/** Offsets in struct virtio_net_hdr, by which a packet socket says what is left to do to a frame. */
final class OffloadHeader {
    static final int FLAGS = 0;
    static final int GSO_TYPE = 1;
    static final int HEADERS_LENGTH = 2;
    static final int GSO_SIZE = 4;
    static final int CHECKSUM_START = 6;
    static final int CHECKSUM_FIELD = 8;
    static final int BYTES = 10;

    static final int NEEDS_CHECKSUM = 1;

    private static final int GSO_TCP_IPV4 = 1;
    private static final int GSO_TCP_IPV6 = 4;
    private static final int GSO_UDP = 5;
    private static final int GSO_ECN = 0x80;

    private OffloadHeader() {}

    /** Asks that a frame which starts with this segment be cut and checksummed. It lacks its first {@code skippedBytes}. */
    static void describe(ByteBuffer into, int at, SuperFrame source, Packet first, int skippedBytes) {
        int type = !source.tcp ? GSO_UDP : first.ipVersion == 4 ? GSO_TCP_IPV4 : GSO_TCP_IPV6;
        boolean reducedWindow =
                source.tcp && (first.u8(source.transportOffset + Segments.TCP_FLAGS) & Segments.CWR) != 0;
        into.put(at + FLAGS, (byte) NEEDS_CHECKSUM)
                .put(at + GSO_TYPE, (byte) (reducedWindow ? type | GSO_ECN : type))
                .putChar(at + HEADERS_LENGTH, (char) (source.headerBytes - skippedBytes))
                .putChar(at + GSO_SIZE, (char) source.segmentBytes)
                .putChar(at + CHECKSUM_START, (char) (source.transportOffset - skippedBytes))
                .putChar(at + CHECKSUM_FIELD, (char) (source.tcp ? Segments.TCP_CHECKSUM : Segments.UDP_CHECKSUM));
    }

    /** Asks for nothing. */
    static void clear(ByteBuffer into, int at) {
        into.putLong(at, 0).putChar(at + Long.BYTES, (char) 0);
    }
}
