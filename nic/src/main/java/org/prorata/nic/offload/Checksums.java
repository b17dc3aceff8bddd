package org.prorata.nic.offload;

import java.util.zip.CRC32C;
import org.prorata.core.header.Checksum;
import org.prorata.core.header.IpProtocol;
import org.prorata.core.header.Segments;
import org.prorata.core.packet.Packet;

/**
 * Finishes the checksums that a sender on the same machine left for a NIC to compute. Such a packet's checksum field
 * holds only the sum of its pseudo-header.
 */
public final class Checksums {
    static final int UDP_HEADER_BYTES = 8;

    private static final int SCTP_FIELD = 8;

    private final Layers outer = new Layers();
    private final Layers inner = new Layers();
    private final CRC32C crc = new CRC32C();

    /** Finishes a checksum that the kernel flagged: it covers the frame from {@code start} and lies {@code field} in. */
    public void finish(Packet packet, int start, int field) {
        if (field == SCTP_FIELD && start + field + Integer.BYTES <= packet.length()) {
            finishSctp(packet, start, packet.length());
        } else if (start + field + Short.BYTES <= packet.length()) {
            finishInternet(packet, start, field, packet.length());
        }
    }

    /**
     * For drivers that get no flag: finishes a checksum whose field holds exactly what an unfinished one would. A sound
     * packet that happens to match is left as it was, and a corrupt one matches as seldom as it passes a checksum.
     */
    public void finishIfUnfinished(Packet packet) {
        if (outer.parse(packet.memory(), packet.memoryOffset(), packet.length())) {
            // Linux works out a tunnel's own checksum as if the one inside were finished.
            if (outer.parseTunnelled(packet.memory(), packet.memoryOffset(), inner)) {
                finishIfUnfinished(packet, inner);
            }
            finishIfUnfinished(packet, outer);
        }
    }

    private void finishIfUnfinished(Packet packet, Layers layers) {
        int start = layers.transport;
        int bytes = layers.end - start;
        if (layers.protocol == IpProtocol.SCTP) {
            if (bytes >= SCTP_FIELD + Integer.BYTES && packet.i32(start + SCTP_FIELD) == 0) {
                finishSctp(packet, start, layers.end);
            }
        } else if (layers.protocol == IpProtocol.TCP || layers.protocol == IpProtocol.UDP) {
            int field = layers.protocol == IpProtocol.TCP ? Segments.TCP_CHECKSUM : Segments.UDP_CHECKSUM;
            if (bytes >= field + Short.BYTES
                    && packet.u16(start + field)
                            == Checksum.fold(Checksum.pseudoHeader(packet, layers.ip, layers.protocol, bytes))) {
                finishInternet(packet, start, field, layers.end);
            }
        }
    }

    static void finishInternet(Packet packet, int start, int field, int end) {
        int checksum = Checksum.finish(Checksum.sum(packet, start, end - start));
        // In UDP, zero means that there is no checksum.
        packet.put16(start + field, checksum == 0 && field == Segments.UDP_CHECKSUM ? 0xffff : checksum);
    }

    private void finishSctp(Packet packet, int start, int end) {
        packet.put32(start + SCTP_FIELD, 0);
        crc.reset();
        for (int at = start; at < end; at++) {
            crc.update(packet.u8(at));
        }
        packet.put32(start + SCTP_FIELD, Integer.reverseBytes((int) crc.getValue()));
    }
}
