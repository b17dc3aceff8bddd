package org.prorata.nic.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.prorata.core.address.IpAddress;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.netlink.NetlinkMessage.Upkeep;

/** Writes {@code struct ndmsg} and its attributes. */
final class NeighbourRequests {
    private static final int NTF_USE = 1;
    private static final int FLAGS_ATTRIBUTE_BYTES = Attributes.HEADER_BYTES + Integer.BYTES;

    private NeighbourRequests() {}

    static ByteBuffer lookUp(int device, IpAddress address) {
        return naming(device, address, 0);
    }

    static ByteBuffer use(int device, IpAddress address, Upkeep kept) {
        boolean extended = kept.extendedFlags() != 0;
        ByteBuffer body = naming(device, address, extended ? FLAGS_ATTRIBUTE_BYTES : 0);
        body.put(10, (byte) (NTF_USE | (kept.externallyLearnt() ? NetlinkParser.NTF_EXT_LEARNED : 0)));
        if (extended) {
            body.putChar((char) FLAGS_ATTRIBUTE_BYTES).putChar((char) NetlinkParser.NDA_FLAGS_EXT);
            body.putInt(kept.extendedFlags());
        }
        return body;
    }

    /** A body whose position is at the start of its spare bytes. */
    private static ByteBuffer naming(int device, IpAddress address, int spareBytes) {
        int attributeBytes = Attributes.HEADER_BYTES + address.bits() / Byte.SIZE;
        ByteBuffer body = Socket.struct(NetlinkParser.NEIGHBOUR_BYTES + attributeBytes + spareBytes);
        body.put(0, (byte) (address.isIpv4() ? Attributes.AF_INET : Attributes.AF_INET6));
        body.putInt(4, device).position(NetlinkParser.NEIGHBOUR_BYTES);
        body.putChar((char) attributeBytes).putChar((char) NetlinkParser.NDA_DST);
        body.order(ByteOrder.BIG_ENDIAN);
        if (address.isIpv4()) {
            body.putInt((int) address.low());
        } else {
            body.putLong(address.high()).putLong(address.low());
        }
        return body.order(ByteOrder.nativeOrder());
    }
}
