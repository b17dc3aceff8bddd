package org.prorata.nic.packet;

import java.nio.ByteBuffer;
import java.util.List;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.port.DevicePort;

/** The options of AF_PACKET sockets (packet(7)) that more than one driver sets. */
public final class PacketSockets {
    static final int SOL_PACKET = 263;
    static final int ALL_PROTOCOLS = 3;

    private static final int PACKET_ADD_MEMBERSHIP = 1;
    private static final int PACKET_VERSION = 10;
    private static final int PACKET_VNET_HDR = 15;
    private static final int TPACKET_V2 = 1;
    private static final int BLOCK_BYTES = 64 * 1024;
    private static final int PACKET_FANOUT = 18;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final short PACKET_MR_PROMISC = 1;
    private static final short PACKET_MR_ALLMULTI = 2;
    private static final int FANOUT_FLAG_UNIQUEID = 0x2000 << 16;
    private static final int FANOUT_FLAG_IGNORE_OUTGOING = 0x4000 << 16;

    private PacketSockets() {}

    /** A socket that receives nothing until it is bound to a protocol. */
    public static Socket open() throws SystemCallException {
        return Socket.open(Libc.AF_PACKET, Libc.SOCK_RAW, 0, "a packet socket");
    }

    static void bind(Socket socket, DeviceInfo device, int protocol) throws SystemCallException {
        ByteBuffer address = Socket.struct(20).putShort(0, (short) Libc.AF_PACKET);
        socket.bind(
                address.put(2, (byte) (protocol >> 8)).put(3, (byte) protocol).putInt(4, device.index()));
    }

    static void useOffloadHeaders(Socket socket) throws SystemCallException {
        socket.set(SOL_PACKET, PACKET_VNET_HDR, 1, "ask for offload details");
    }

    /** Gives a socket a TPACKET_V2 ring, in which an {@link OffloadHeader} comes before each frame. */
    static NativeMemory mapRing(Socket socket, int direction, int slots, int slotBytes) throws SystemCallException {
        socket.set(SOL_PACKET, PACKET_VERSION, TPACKET_V2, "choose the ring's format");
        useOffloadHeaders(socket);
        ByteBuffer layout = Socket.struct(16).putInt(0, BLOCK_BYTES).putInt(4, slots * slotBytes / BLOCK_BYTES);
        socket.set(SOL_PACKET, direction, layout.putInt(8, slotBytes).putInt(12, slots), "make a ring");
        return NativeMemory.map(socket.fd(), 0, slots * slotBytes);
    }

    /** Opens the NIC's address filter as far as the mode needs, for as long as the socket lives. */
    public static void admitFrames(Socket socket, DeviceInfo device, RouterPlan.Mode mode) throws SystemCallException {
        if (mode != RouterPlan.Mode.HOST && !device.isHeaderless()) {
            // Neighbour solicitations go to multicast groups that depend on the addresses, which a reload may change.
            short kind = mode == RouterPlan.Mode.BRIDGE ? PACKET_MR_PROMISC : PACKET_MR_ALLMULTI;
            ByteBuffer request = Socket.struct(16).putInt(0, device.index()).putShort(4, kind);
            socket.set(SOL_PACKET, PACKET_ADD_MEMBERSHIP, request, "open the device's address filter");
        }
    }

    /** Saves the kernel from copying back what we send. Older kernels do so anyway, so readers must still check. */
    public static void ignoreOutgoing(Socket socket) {
        socket.trySet(SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);
    }

    /** Shares a device's frames among bound sockets by flow hash, so that no flow is reordered. */
    public static void shareByFlow(List<DevicePort> ports) throws SystemCallException {
        List<Socket> sockets =
                ports.stream().map(port -> port.receivers().get(0)).toList();
        if (sockets.size() == 1) {
            return;
        }
        String action = "share the device among workers";
        Socket first = sockets.get(0);
        int flags = FANOUT_FLAG_IGNORE_OUTGOING;
        if (!first.trySet(SOL_PACKET, PACKET_FANOUT, FANOUT_FLAG_UNIQUEID | flags)) {
            flags = 0;
            first.set(SOL_PACKET, PACKET_FANOUT, FANOUT_FLAG_UNIQUEID, action);
        }
        int group = first.get(SOL_PACKET, PACKET_FANOUT, Integer.BYTES).getInt(0) & 0xffff;
        for (Socket socket : sockets.subList(1, sockets.size())) {
            socket.set(SOL_PACKET, PACKET_FANOUT, group | flags, action);
        }
    }
}
