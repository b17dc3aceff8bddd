package org.prorata.nic.packet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicLong;
import org.prorata.core.header.Ethernet;
import org.prorata.core.header.Segments;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.Port;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.port.FrameSender;

/**
 * Sends the frames that tags have made too long for an ordinary packet socket, which allows for one 802.1Q tag and no
 * other. The kernel leaves that check out for a transmit ring with offload headers, so these few go by one.
 */
public final class TaggedFrameSender implements FrameSender, AutoCloseable {
    private static final int PACKET_TX_RING = 13;
    private static final int SLOTS = 256;

    // A slot holds a struct tpacket2_hdr, an offload header that asks for nothing, and the frame.
    private static final int LENGTH = 4;
    private static final int OFFLOAD_HEADER = 32;
    private static final int FRAME = OFFLOAD_HEADER + OffloadHeader.BYTES;
    private static final int AVAILABLE = 0;
    private static final int SEND_REQUEST = 1;

    private static final VarHandle STATUS = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

    private final FrameSender ordinary;
    private final Resources resources;
    private final Socket socket;
    private final SendBacklog backlog;
    private final ByteBuffer ring;
    private final int slotBytes;
    private final int untaggedBytes;
    private final AtomicLong refusals = new AtomicLong();
    private int slot;
    private boolean anyUnsent;

    /** Every other frame goes to {@code ordinary}. */
    public TaggedFrameSender(DeviceInfo device, FrameSender ordinary) throws SystemCallException {
        this.ordinary = ordinary;
        this.untaggedBytes = Ethernet.HEADER_BYTES + device.mtu();
        int longestBytes = Math.min(device.maxFrameBytes(), PacketPool.JUMBO_BUFFER_BYTES);
        this.slotBytes = 2 * Integer.highestOneBit(FRAME + longestBytes);
        try (Resources opening = new Resources()) {
            socket = opening.add(PacketSockets.open());
            socket.enlargeBuffers(SLOTS * 2 * slotBytes);
            ring = opening.add(PacketSockets.mapRing(socket, PACKET_TX_RING, SLOTS, slotBytes))
                    .bytes();
            PacketSockets.bind(socket, device, 0);
            resources = opening.keep();
        }
        backlog = new SendBacklog(socket);
    }

    @Override
    public int send(Packet[] packets, int offset, int count) {
        int plain = 0;
        while (plain < count) {
            // The kernel does not measure a super-frame.
            int run = FrameSender.runLength(packets, offset + plain, offset + count);
            if (run == 1 && isTooLong(packets[offset + plain])) {
                break;
            }
            plain += run;
        }
        return plain > 0 ? ordinary.send(packets, offset, plain) : sendByRing(packets[offset]);
    }

    @Override
    public boolean joinsSegments() {
        return ordinary.joinsSegments();
    }

    @Override
    public long unsentBytes() {
        long bytes = anyUnsent ? backlog.unsentBytes() : 0;
        anyUnsent = bytes > 0;
        return bytes + ordinary.unsentBytes();
    }

    @Override
    public long refusals() {
        return refusals.get() + ordinary.refusals();
    }

    @Override
    public void close() {
        resources.close();
    }

    private boolean isTooLong(Packet packet) {
        int excessBytes = packet.length() - untaggedBytes;
        return excessBytes > 0
                && excessBytes <= 2 * Ethernet.TAG_BYTES
                && (excessBytes > Ethernet.TAG_BYTES || packet.u16(Ethernet.TYPE) != Ethernet.TYPE_VLAN);
    }

    private int sendByRing(Packet packet) {
        if ((int) STATUS.getAcquire(ring, slot) != AVAILABLE) {
            return 0;
        }
        Segments.complete(packet);
        ring.putInt(slot + LENGTH, OffloadHeader.BYTES + packet.length());
        // Calling it all header makes the kernel copy the frame, as it does those of the other socket.
        ring.putChar(slot + OFFLOAD_HEADER + OffloadHeader.HEADERS_LENGTH, (char) packet.length());
        ring.put(slot + FRAME, packet.memory(), packet.memoryOffset(), packet.length());
        STATUS.setRelease(ring, slot, SEND_REQUEST);
        if (Libc.send(socket.fd(), 0, 0, Libc.MSG_DONTWAIT) < 0) {
            int errno = Errno.last();
            // The kernel stays at this slot.
            STATUS.setRelease(ring, slot, AVAILABLE);
            refusals.incrementAndGet();
            return backlog.isBusy(errno) ? 0 : Port.REFUSED;
        }
        slot = (slot + slotBytes) & (SLOTS * slotBytes - 1);
        backlog.add(packet.length());
        anyUnsent = true;
        packet.release();
        return 1;
    }
}
