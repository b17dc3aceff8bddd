package org.prorata.nic.packet;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.prorata.core.header.Ethernet;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.Port;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.port.FrameSender;

/** Sends batches of frames through a packet socket, one system call a batch. */
public final class PacketSender implements FrameSender, AutoCloseable {
    private static final int BATCH = 64;
    private static final int BUFFER_BYTES = 4 << 20;

    // The memory holds an array of struct mmsghdr, an array of struct iovec, and then the frames.
    private static final int MESSAGE_BYTES = 64;
    private static final int VECTOR_BYTES = 16;
    private static final int VECTORS = BATCH * MESSAGE_BYTES;
    private static final int FRAMES = VECTORS + BATCH * VECTOR_BYTES;

    private final Socket socket;
    private final NativeMemory memory = NativeMemory.allocate(FRAMES + BATCH * PacketPool.JUMBO_BUFFER_BYTES);

    private final SendBacklog backlog;
    private final AtomicLong refusals = new AtomicLong();

    /** A device with no link-layer header gets each frame without ours. */
    private final int skippedBytes;

    private PacketSender(Socket socket, boolean headerless) {
        this.socket = socket;
        this.backlog = new SendBacklog(socket);
        this.skippedBytes = headerless ? Ethernet.HEADER_BYTES : 0;
        for (int i = 0; i < BATCH; i++) {
            memory.bytes().putLong(i * MESSAGE_BYTES + 16, memory.address() + VECTORS + (long) i * VECTOR_BYTES);
            memory.bytes().putLong(i * MESSAGE_BYTES + 24, 1);
        }
    }

    public static PacketSender open(DeviceInfo device) throws SystemCallException {
        try (Resources resources = new Resources()) {
            PacketSender sender = resources.add(new PacketSender(PacketSockets.open(), device.isHeaderless()));
            sender.socket.enlargeBuffers(BUFFER_BYTES);
            PacketSockets.bind(sender.socket, device, 0);
            resources.keep();
            return sender;
        }
    }

    /** What a port sends by. Only a bridge has tagged frames to pass on. */
    public static FrameSender open(DeviceInfo device, RouterPlan.Mode mode, Resources owner)
            throws SystemCallException {
        PacketSender sender = owner.add(open(device));
        return mode == RouterPlan.Mode.BRIDGE ? owner.add(new TaggedFrameSender(device, sender)) : sender;
    }

    @Override
    public int send(Packet[] packets, int offset, int count) {
        int batch = Math.min(count, BATCH);
        ByteBuffer bytes = memory.bytes();
        int at = FRAMES;
        for (int i = 0; i < batch; i++) {
            Packet packet = packets[offset + i];
            bytes.put(at, packet.memory(), packet.memoryOffset(), packet.length());
            bytes.putLong(VECTORS + i * VECTOR_BYTES, memory.address() + at + skippedBytes);
            bytes.putLong(VECTORS + i * VECTOR_BYTES + Long.BYTES, packet.length() - skippedBytes);
            at += packet.length();
        }
        int sent = Libc.sendmmsg(socket.fd(), memory.address(), batch, Libc.MSG_DONTWAIT);
        if (sent < batch) {
            refusals.incrementAndGet();
        }
        if (sent < 0) {
            return backlog.isBusy(Errno.last()) ? 0 : Port.REFUSED;
        }
        for (int i = 0; i < sent; i++) {
            backlog.add(packets[offset + i].length());
            packets[offset + i].release();
        }
        return sent;
    }

    @Override
    public long unsentBytes() {
        return backlog.unsentBytes();
    }

    @Override
    public long refusals() {
        return refusals.get();
    }

    @Override
    public void close() {
        socket.close();
        memory.close();
    }
}
