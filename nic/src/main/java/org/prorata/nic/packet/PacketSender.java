package org.prorata.nic.packet;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.prorata.core.header.Ethernet;
import org.prorata.core.header.Segments;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.Port;
import org.prorata.core.packet.SuperFrame;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.port.FrameSender;

/**
 * Sends batches of frames through a packet socket, one system call a batch. A run of segments goes as one super-frame,
 * straight from the buffer in which it arrived.
 */
public final class PacketSender implements FrameSender, AutoCloseable {
    private static final int BATCH = 64;
    private static final int BUFFER_BYTES = 4 << 20;

    // The memory holds an array of struct mmsghdr, two struct iovec for each, and then the frames.
    private static final int MESSAGE_BYTES = 64;
    private static final int MESSAGE_VECTORS = 16;
    private static final int MESSAGE_VECTOR_COUNT = 24;
    private static final int VECTOR_BYTES = 16;
    private static final int VECTORS = BATCH * MESSAGE_BYTES;
    private static final int FRAMES = VECTORS + 2 * BATCH * VECTOR_BYTES;

    private final Socket socket;
    private final NativeMemory memory =
            NativeMemory.allocate(FRAMES + BATCH * (OffloadHeader.BYTES + PacketPool.JUMBO_BUFFER_BYTES));
    private final ByteBuffer bytes = memory.bytes();
    private final Packet joinedHeaders = PacketPool.over(
                    ByteBuffer.allocateDirect(PacketPool.JUMBO_BUFFER_BYTES),
                    0,
                    1,
                    PacketPool.JUMBO_BUFFER_BYTES,
                    false)
            .at(0);
    private final int[] packetsIn = new int[BATCH];
    private final int[] frameBytesOf = new int[BATCH];
    private final SendBacklog backlog;
    private final AtomicLong refusals = new AtomicLong();

    /** A device with no link-layer header gets each frame without ours. */
    private final int skippedBytes;

    private PacketSender(Socket socket, boolean headerless) {
        this.socket = socket;
        this.backlog = new SendBacklog(socket);
        this.skippedBytes = headerless ? Ethernet.HEADER_BYTES : 0;
        for (int i = 0; i < BATCH; i++) {
            bytes.putLong(i * MESSAGE_BYTES + MESSAGE_VECTORS, memory.address() + VECTORS + 2L * i * VECTOR_BYTES);
        }
    }

    public static PacketSender open(DeviceInfo device) throws SystemCallException {
        try (Resources resources = new Resources()) {
            PacketSender sender = resources.add(new PacketSender(PacketSockets.open(), device.isHeaderless()));
            sender.socket.enlargeBuffers(BUFFER_BYTES);
            PacketSockets.useOffloadHeaders(sender.socket);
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
        int messages = 0;
        for (int next = offset, at = FRAMES; next < offset + count && messages < BATCH; messages++) {
            int run = FrameSender.runLength(packets, next, offset + count);
            at += run == 1
                    ? addPlain(messages, at, packets[next])
                    : addJoined(messages, at, packets[next], packets[next + run - 1]);
            packetsIn[messages] = run;
            next += run;
        }
        int sent = Libc.sendmmsg(socket.fd(), memory.address(), messages, Libc.MSG_DONTWAIT);
        if (sent < messages) {
            refusals.incrementAndGet();
        }
        if (sent < 0) {
            return backlog.isBusy(Errno.last()) ? 0 : Port.REFUSED;
        }
        int taken = 0;
        for (int message = 0; message < sent; message++) {
            backlog.add(frameBytesOf[message]);
            taken += packetsIn[message];
        }
        for (int i = 0; i < taken; i++) {
            packets[offset + i].release();
        }
        return taken;
    }

    @Override
    public boolean joinsSegments() {
        return true;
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

    /** Returns how much of the memory it took, like {@link #addJoined}. */
    private int addPlain(int message, int at, Packet packet) {
        Segments.complete(packet);
        OffloadHeader.clear(bytes, at);
        frameBytesOf[message] = packet.length();
        return addCopy(message, at, packet, 1);
    }

    private int addJoined(int message, int at, Packet first, Packet last) {
        SuperFrame source = Objects.requireNonNull(first.superFrame);
        int payloadBytes = source.endOf(last) - first.payloadOffset;
        joinedHeaders.setLength(source.headerBytes);
        Segments.writeJoinedHeaders(joinedHeaders, source, first, last);
        OffloadHeader.describe(bytes, at, source, first, skippedBytes);
        setVector(2 * message + 1, source.address() + first.payloadOffset, payloadBytes);
        frameBytesOf[message] = source.headerBytes + payloadBytes;
        return addCopy(message, at, joinedHeaders, 2);
    }

    /** Puts a frame's start behind its offload header, and makes both the message's first vector. */
    private int addCopy(int message, int at, Packet start, int vectors) {
        int copiedBytes = start.length() - skippedBytes;
        bytes.put(at + OffloadHeader.BYTES, start.memory(), start.memoryOffset() + skippedBytes, copiedBytes);
        setVector(2 * message, memory.address() + at, OffloadHeader.BYTES + copiedBytes);
        bytes.putLong(message * MESSAGE_BYTES + MESSAGE_VECTOR_COUNT, vectors);
        return OffloadHeader.BYTES + copiedBytes;
    }

    private void setVector(int vector, long address, int lengthBytes) {
        bytes.putLong(VECTORS + vector * VECTOR_BYTES, address)
                .putLong(VECTORS + vector * VECTOR_BYTES + Long.BYTES, lengthBytes);
    }
}
