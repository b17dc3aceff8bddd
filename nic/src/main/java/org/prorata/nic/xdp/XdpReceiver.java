package org.prorata.nic.xdp;

import java.nio.ByteBuffer;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.offload.UnflaggedFrames;
import org.prorata.nic.port.Inbox;

/** The receiving half of an AF_XDP socket. */
final class XdpReceiver {
    private static final int MAX_FRAME_BYTES = 128 * 1024;

    private final XdpSocket socket;
    private final Umem umem;
    private final PacketPool pool;
    private final ByteBuffer memory;
    private final Inbox inbox;
    private final UnflaggedFrames frames;
    private final ByteBuffer joined;
    private final int offsetMask;
    private final int[] stamps = new int[64];
    private final Packet[] filled = new Packet[stamps.length];
    private int joinedBytes;
    private int missingBuffers;

    XdpReceiver(XdpSocket socket, PacketPool pool, Inbox inbox, XdpLayout layout, int mtu) {
        this.socket = socket;
        this.umem = socket.umem;
        this.joined = ByteBuffer.allocate(layout.multiBuffer() ? MAX_FRAME_BYTES : 0);
        this.offsetMask = umem.bufferBytes() - 1;
        this.pool = pool;
        this.memory = umem.memory().bytes();
        this.inbox = inbox;
        this.frames = new UnflaggedFrames(inbox, mtu);
        this.missingBuffers = layout.ringSize();
    }

    boolean hasFrame() {
        return socket.received.available() > 0;
    }

    /** When the next frame arrived. There must be one. */
    long nextArrivalNanos(long nowNanos) {
        return RedirectProgram.arrivalNanos(memory.getInt((int) socket.received.address(0)), nowNanos);
    }

    /** Moves up to this many buffers' worth of frames to the inbox. */
    void receive(int limit, long nowNanos) {
        Ring ring = socket.received;
        for (int left = limit; left > 0 && inbox.hasRoom() && hasFrame(); ) {
            int count = Math.min(Math.min(ring.available(), inbox.room()), Math.min(left, stamps.length));
            // Another core wrote these frames. Reading and writing each in a short loop lets the cache misses overlap.
            for (int i = 0; i < count; i++) {
                int address = (int) ring.address(i);
                stamps[i] = memory.getInt(address);
                memory.putInt(address, stamps[i]);
                filled[i] = socket.takeBack(address);
                filled[i].setFrame(address & offsetMask, ring.length(i));
            }
            boolean scarce = umem.isScarce(pool);
            for (int i = 0; i < count; i++) {
                if (joinedBytes == 0) {
                    inbox.arrivedAt(RedirectProgram.arrivalNanos(stamps[i], nowNanos));
                    removeStamp(filled[i]);
                }
                accept(filled[i], (ring.options(i) & XdpSocket.CONTINUED) != 0, scarce);
            }
            ring.consume(count);
            missingBuffers += count;
            left -= count;
        }
    }

    private void removeStamp(Packet packet) {
        int headroom = packet.memoryOffset() & offsetMask;
        packet.setFrame(headroom + RedirectProgram.STAMP_BYTES, packet.length() - RedirectProgram.STAMP_BYTES);
    }

    private void accept(Packet packet, boolean continued, boolean scarce) {
        if (continued || joinedBytes > 0) {
            join(packet, continued);
        } else if (scarce) {
            frames.accept(packet.memory(), packet.memoryOffset(), packet.length());
            packet.release();
        } else {
            frames.accept(packet);
        }
    }

    private void join(Packet piece, boolean continued) {
        if (joinedBytes + piece.length() <= joined.capacity()) {
            joined.put(joinedBytes, piece.memory(), piece.memoryOffset(), piece.length());
        }
        joinedBytes += piece.length();
        piece.release();
        if (!continued) {
            if (joinedBytes <= joined.capacity()) {
                frames.accept(joined, 0, joinedBytes);
            } else {
                inbox.lose(DropReason.OVERSIZE, 1);
            }
            joinedBytes = 0;
        }
    }

    /** Lends the kernel a buffer for each that it has filled. */
    void refill() {
        Ring fill = socket.fill;
        if (missingBuffers > 0) {
            umem.releaseAbandoned();
            Packet packet;
            while (missingBuffers > 0 && (packet = pool.take(0)) != null) {
                fill.add(socket.lend(packet));
                missingBuffers--;
            }
            fill.publish();
        }
        if (socket.zeroCopy && fill.needsWakeup()) {
            Libc.recv(socket.socket.fd(), 0, 0, Libc.MSG_DONTWAIT);
        }
    }
}
