package org.prorata.nic.xdp;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.nic.libc.NativeMemory;

/**
 * Packet memory that AF_XDP sockets share, with a pool in it for each worker. A frame received on one device is sent
 * on another from where it lies.
 *
 * <p>Each socket registers this memory for itself. The kernel's own sharing would tie every socket's life, and its
 * choice between copy and zero-copy, to the first.
 */
final class Umem implements AutoCloseable {
    /** The kernel keeps 256 bytes of each buffer, and the arrival time comes next. */
    static final int HEADROOM_BYTES = 256 + RedirectProgram.STAMP_BYTES;

    private static final int USUAL_FILL_BUFFERS = 8192;
    private static final int QUEUED_BUFFERS = 3072;
    private static final int SENDING_BUFFERS = 1024;

    private final int bufferBytes;
    private final int bufferShift;
    private final int fillBuffers;
    private final int buffersPerWorker;
    private final NativeMemory memory;
    private final PacketPool[] pools;
    private final Packet[] packets;
    private final Queue<Packet> abandoned = new ConcurrentLinkedQueue<>();
    private int reservedBuffers;
    private boolean everUsed;

    private Umem(int workers, boolean sharedPools, int bufferBytes, int fillBuffers, int spareBuffers) {
        this.bufferBytes = bufferBytes;
        this.fillBuffers = fillBuffers;
        bufferShift = Integer.numberOfTrailingZeros(bufferBytes);
        buffersPerWorker = fillBuffers + spareBuffers;
        packets = new Packet[workers * buffersPerWorker];
        memory = NativeMemory.allocate(Math.multiplyExact(packets.length, bufferBytes));
        if (spareBuffers > 0) {
            memory.preferHugePages();
        }
        pools = new PacketPool[workers];
        for (int worker = 0; worker < workers; worker++) {
            int first = worker * buffersPerWorker;
            PacketPool pool =
                    PacketPool.over(memory.bytes(), first * bufferBytes, buffersPerWorker, bufferBytes, sharedPools);
            pools[worker] = pool;
            for (int i = 0; i < buffersPerWorker; i++) {
                packets[first + i] = pool.at(i);
            }
        }
    }

    /** Memory to share, with room for each worker to lend at least this many buffers to the kernel. */
    static Umem shared(int workers, int bufferBytes, int wantedFillBuffers) {
        int fillBuffers = Math.max(USUAL_FILL_BUFFERS / workers, wantedFillBuffers);
        return new Umem(workers, workers > 1, bufferBytes, fillBuffers, QUEUED_BUFFERS + SENDING_BUFFERS);
    }

    /** Memory for one queue to receive in, with one pool. It is always scarce, so no packet of it outlives a poll. */
    static Umem forOneQueue(XdpLayout layout) {
        return new Umem(1, false, layout.bufferBytes(), layout.ringSize(), 0);
    }

    int bufferBytes() {
        return bufferBytes;
    }

    /** The longest frame, or piece of one, that a buffer holds. */
    int maxFrameBytes() {
        return bufferBytes - HEADROOM_BYTES;
    }

    /** Sets buffers aside for a device's fill rings, or gives them back if negative. False if too few are left. */
    boolean reserve(int buffers) {
        boolean fits = reservedBuffers + buffers <= fillBuffers;
        reservedBuffers += fits ? buffers : 0;
        return fits;
    }

    /** Whether nothing is reserved here, and no packet can ever have come from here. */
    boolean isUntouched() {
        return reservedBuffers == 0 && !everUsed;
    }

    NativeMemory memory() {
        return memory;
    }

    PacketPool pool(int worker) {
        everUsed = true;
        return pools[worker % pools.length];
    }

    /** Whether queues hold so many of this pool's buffers that new frames must be copied out of it. */
    boolean isScarce(PacketPool pool) {
        return buffersPerWorker == fillBuffers || pool.inUse() > buffersPerWorker - SENDING_BUFFERS;
    }

    int buffers() {
        return packets.length;
    }

    /** The number of the buffer that holds this offset. */
    int position(long offset) {
        return (int) offset >>> bufferShift;
    }

    Packet at(int position) {
        return packets[position];
    }

    boolean holds(Packet packet) {
        int position = position(packet.memoryOffset());
        return position < packets.length && packets[position] == packet;
    }

    /** Takes a buffer that a closed socket held. Only workers may release it. */
    void abandon(Packet packet) {
        abandoned.add(packet);
    }

    void releaseAbandoned() {
        for (Packet packet = abandoned.poll(); packet != null; packet = abandoned.poll()) {
            packet.release();
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
