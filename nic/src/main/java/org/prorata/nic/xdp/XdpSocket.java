package org.prorata.nic.xdp;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.concurrent.locks.LockSupport;
import org.prorata.core.packet.Packet;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;

/** An AF_XDP socket bound to one queue of a device, and the record of which buffers the kernel holds through it. */
final class XdpSocket {
    /** In a descriptor's options: the frame goes on in the next buffer. */
    static final int CONTINUED = 1;

    static final int SEND_RING_SIZE = 512;

    private static final int SOL_XDP = 283;
    private static final int XDP_MMAP_OFFSETS = 1;
    private static final int XDP_RX_RING = 2;
    private static final int XDP_TX_RING = 3;
    private static final int XDP_UMEM_REG = 4;
    private static final int XDP_UMEM_FILL_RING = 5;
    private static final int XDP_UMEM_COMPLETION_RING = 6;
    private static final int XDP_STATISTICS = 7;

    private static final int XDP_MAX_TX_SKB_BUDGET = 9;
    private static final int XDP_UMEM_UNALIGNED_CHUNK_FLAG = 1;
    private static final int XDP_COPY = 2;
    private static final int XDP_ZEROCOPY = 4;
    private static final int XDP_USE_NEED_WAKEUP = 8;
    private static final int XDP_USE_SG = 16;

    private static final int BIND_ATTEMPTS = 200;
    private static final long BIND_RETRY_NANOS = 5_000_000;
    private static final long DMA_GRACE_NANOS = 50_000_000;

    final Socket socket;
    final Ring received;
    final Ring fill;
    final Ring send;
    final Ring completed;
    final boolean zeroCopy;

    final int queue;
    final Umem umem;
    private final boolean[] lent;
    private boolean bound;
    private long reportedDrops;

    XdpSocket(DeviceInfo device, int queue, Umem umem, XdpLayout layout, Resources resources)
            throws SystemCallException {
        this.queue = queue;
        this.umem = umem;
        this.zeroCopy = layout.zeroCopy();
        this.lent = new boolean[umem.buffers()];
        resources.add(this::abandonBuffers);
        socket = resources.add(Socket.open(Libc.AF_XDP, Libc.SOCK_RAW, 0, "an AF_XDP socket"));
        ByteBuffer region = Socket.struct(32)
                .putLong(umem.memory().address())
                .putLong(umem.memory().bytes().capacity());
        // Our buffers are aligned, but in this mode the kernel reuses one record for them all, which stays in its
        // cache.
        region.putInt(umem.bufferBytes()).putInt(0).putInt(XDP_UMEM_UNALIGNED_CHUNK_FLAG);
        socket.set(SOL_XDP, XDP_UMEM_REG, region, "lock packet memory (see `ulimit -l`)");
        socket.set(SOL_XDP, XDP_RX_RING, layout.ringSize(), "make a ring");
        // The kernel reports late what it has taken from the fill ring, so that one has room to spare.
        socket.set(SOL_XDP, XDP_UMEM_FILL_RING, 2 * layout.ringSize(), "make a ring");
        socket.set(SOL_XDP, XDP_TX_RING, SEND_RING_SIZE, "make a ring");
        socket.set(SOL_XDP, XDP_UMEM_COMPLETION_RING, SEND_RING_SIZE, "make a ring");
        socket.enlargeBuffers(4 << 20);
        // Without this, which came in Linux 6.17, each system call copies only 32 frames.
        socket.trySet(SOL_XDP, XDP_MAX_TX_SKB_BUDGET, SEND_RING_SIZE);
        LongBuffer offsets = socket.get(SOL_XDP, XDP_MMAP_OFFSETS, 128).asLongBuffer();
        received = new Ring(socket, 0, offsets.slice(0, 4), layout.ringSize(), 16, resources);
        send = new Ring(socket, 0x8000_0000L, offsets.slice(4, 4), SEND_RING_SIZE, 16, resources);
        fill = new Ring(socket, 0x1_0000_0000L, offsets.slice(8, 4), 2 * layout.ringSize(), 8, resources);
        completed = new Ring(socket, 0x1_8000_0000L, offsets.slice(12, 4), SEND_RING_SIZE, 8, resources);
        bind(device, queue, layout);
        bound = true;
    }

    /** The kernel frees a queue a little after its last socket closes, hence the retries. */
    private void bind(DeviceInfo device, int queue, XdpLayout layout) throws SystemCallException {
        int flags =
                XDP_USE_NEED_WAKEUP | (zeroCopy ? XDP_ZEROCOPY : XDP_COPY) | (layout.multiBuffer() ? XDP_USE_SG : 0);
        ByteBuffer address = Socket.struct(16).putShort((short) Libc.AF_XDP).putShort((short) flags);
        address.putInt(device.index()).putInt(queue);
        for (int attempt = 1; ; attempt++) {
            try {
                socket.bind(address);
                return;
            } catch (SystemCallException e) {
                if (e.errno() != Errno.EBUSY || attempt == BIND_ATTEMPTS) {
                    throw e;
                }
                LockSupport.parkNanos(BIND_RETRY_NANOS);
            }
        }
    }

    /** Notes that the kernel now holds this packet, and returns its address for a ring. */
    long lend(Packet packet) {
        lent[umem.position(packet.memoryOffset())] = true;
        return packet.memoryOffset();
    }

    Packet takeBack(long address) {
        int position = umem.position(address);
        lent[position] = false;
        return umem.at(position);
    }

    /** Frames lost since the last call for want of a buffer or of room in the ring. */
    long newDrops() {
        ByteBuffer statistics = socket.get(SOL_XDP, XDP_STATISTICS, 48);
        long drops = Math.max(0, statistics.getLong(0) + statistics.getLong(24) - reportedDrops);
        reportedDrops += drops;
        return drops;
    }

    private void abandonBuffers() {
        if (zeroCopy && bound) {
            // The kernel stops the NIC's queue in the background, after the socket has closed.
            LockSupport.parkNanos(DMA_GRACE_NANOS);
        }
        for (int position = 0; position < lent.length; position++) {
            if (lent[position]) {
                umem.abandon(umem.at(position));
            }
        }
    }
}
