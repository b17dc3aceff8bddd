package org.prorata.core.header;

import org.prorata.core.packet.Packet;
import org.prorata.core.packet.SuperFrame;

/** Turns the segments of a {@link SuperFrame} into frames that can be sent: each by itself, or several as one. */
public final class Segments {
    public static final int TCP_SEQUENCE = 4;
    public static final int TCP_FLAGS = 13;
    public static final int TCP_CHECKSUM = 16;
    public static final int UDP_LENGTH = 4;
    public static final int UDP_CHECKSUM = 6;

    /** Flags that only a super-frame's last segment carries. */
    public static final int FIN_AND_PSH = 0x09;

    /** The flag that only its first carries. */
    public static final int CWR = 0x80;

    private Segments() {}

    /** Gives a segment its payload and checksum. Any other packet is whole already. */
    public static void complete(Packet packet) {
        SuperFrame source = packet.superFrame;
        if (source == null) {
            return;
        }
        packet.copyFrom(
                source.headerBytes, source.memory(), packet.payloadOffset, packet.length() - source.headerBytes);
        int transportBytes = packet.length() - source.transportOffset;
        int field = startChecksum(packet, source, transportBytes);
        int checksum = Checksum.finish(Checksum.sum(packet, source.transportOffset, transportBytes));
        // In UDP, zero means that there is no checksum.
        packet.put16(field, checksum == 0 && !source.tcp ? 0xffff : checksum);
        packet.leaveSuperFrame();
    }

    /** Whether the second segment of a super-frame comes right after the first, and has been treated just the same. */
    public static boolean continues(SuperFrame source, Packet first, Packet second) {
        return source.endOf(first) == second.payloadOffset
                && DsField.read(first) == DsField.read(second)
                && Ethernet.destination(first) == Ethernet.destination(second);
    }

    /**
     * Writes the headers under which consecutive segments leave as one super-frame. As Linux's offloads expect, the
     * checksum field holds the sum of the pseudo-header alone.
     */
    public static void writeJoinedHeaders(Packet headers, SuperFrame source, Packet first, Packet last) {
        int ip = source.ipOffset;
        int transport = source.transportOffset;
        int frameBytes = source.headerBytes + source.endOf(last) - first.payloadOffset;
        headers.copyFrom(0, first, 0, source.headerBytes);
        if (first.ipVersion == 4) {
            headers.put16(ip + Ipv4.TOTAL_LENGTH, frameBytes - ip);
            Ipv4.computeChecksum(headers, ip);
        } else {
            headers.put16(ip + Ipv6.PAYLOAD_LENGTH, frameBytes - ip - Ipv6.HEADER_BYTES);
        }
        if (source.tcp) {
            headers.put8(transport + TCP_FLAGS, first.u8(transport + TCP_FLAGS) | last.u8(transport + TCP_FLAGS));
        } else {
            headers.put16(transport + UDP_LENGTH, frameBytes - transport);
        }
        startChecksum(headers, source, frameBytes - transport);
    }

    /** Puts the pseudo-header's sum in the checksum field, and returns where that is. */
    private static int startChecksum(Packet packet, SuperFrame source, int transportBytes) {
        int field = source.transportOffset + (source.tcp ? TCP_CHECKSUM : UDP_CHECKSUM);
        int protocol = source.tcp ? IpProtocol.TCP : IpProtocol.UDP;
        packet.put16(field, Checksum.fold(Checksum.pseudoHeader(packet, source.ipOffset, protocol, transportBytes)));
        return field;
    }
}
