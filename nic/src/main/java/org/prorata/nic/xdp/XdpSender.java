package org.prorata.nic.xdp;

import java.util.concurrent.atomic.AtomicLong;
import org.prorata.core.header.Ethernet;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.Port;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.port.FrameSender;

/** The sending half of an AF_XDP socket. Packets from other memory are first copied into the shared one. */
final class XdpSender implements FrameSender {
    private static final int MAX_PIECES =
            PacketPool.JUMBO_BUFFER_BYTES / (PacketPool.BUFFER_BYTES - Umem.HEADROOM_BYTES) + 1;

    private final XdpSocket socket;
    private final Umem umem;
    private final PacketPool pool;
    private final int maxFrameBytes;
    private final Packet[] pieces = new Packet[MAX_PIECES];
    private final AtomicLong refusals = new AtomicLong();
    private long reportedRefusals;
    private int inFlight;
    private long inFlightBytes;
    private boolean down;

    XdpSender(XdpSocket socket, PacketPool pool, boolean multiBuffer) {
        this.socket = socket;
        this.umem = socket.umem;
        this.pool = pool;
        this.maxFrameBytes = multiBuffer ? PacketPool.JUMBO_BUFFER_BYTES : umem.maxFrameBytes();
    }

    @Override
    public int send(Packet[] packets, int offset, int count) {
        if (down) {
            kick();
        }
        if (down || !isSendable(packets[offset])) {
            return Port.REFUSED;
        }
        int taken = 0;
        while (taken < count && inFlight + MAX_PIECES <= XdpSocket.SEND_RING_SIZE && add(packets[offset + taken])) {
            taken++;
        }
        socket.send.publish();
        flush();
        return taken;
    }

    /** Pushes out what a busy device left in the ring, and frees the buffers of what has gone. */
    @Override
    public void flush() {
        if (inFlight == 0 || down) {
            return;
        }
        int waiting = socket.send.unconsumed();
        while (waiting > 0 && socket.send.needsWakeup()) {
            kick();
            int before = waiting;
            waiting = socket.send.unconsumed();
            if (waiting == before) {
                break;
            }
        }
        int done = socket.completed.available();
        for (int i = 0; i < done; i++) {
            Packet sent = socket.takeBack(socket.completed.address(i));
            inFlightBytes -= sent.length();
            sent.release();
        }
        socket.completed.consume(done);
        inFlight -= done;
    }

    @Override
    public long unsentBytes() {
        flush();
        return down ? 0 : inFlightBytes;
    }

    /** Whether frames are still in the ring, which a frame sent another way would overtake. */
    boolean hasWaitingFrames() {
        flush();
        return !down && socket.send.unconsumed() > 0;
    }

    @Override
    public long refusals() {
        return refusals.get();
    }

    @Override
    public long collectDiscardedFrames() {
        long frames = refusals.get() - reportedRefusals;
        reportedRefusals += frames;
        return frames;
    }

    private void kick() {
        if (Libc.send(socket.socket.fd(), 0, 0, Libc.MSG_DONTWAIT) == 0) {
            down = false;
        } else {
            int errno = Errno.last();
            // When it copies, the kernel says so of a frame that the device dropped, and reports that frame as
            // completed.
            if (errno == Errno.EBUSY && !socket.zeroCopy) {
                refusals.incrementAndGet();
            }
            down = errno != Errno.EAGAIN && errno != Errno.EBUSY && errno != Errno.ENOBUFS;
        }
    }

    private boolean isSendable(Packet packet) {
        return packet.length() >= Ethernet.HEADER_BYTES && packet.length() <= maxFrameBytes;
    }

    private boolean add(Packet packet) {
        if (!isSendable(packet)) {
            return false;
        }
        if (umem.holds(packet)) {
            socket.send.add(socket.lend(packet), packet.length(), 0);
            inFlight++;
            inFlightBytes += packet.length();
            return true;
        }
        return addCopy(packet);
    }

    private boolean addCopy(Packet packet) {
        int count = 0;
        for (int offset = 0; offset < packet.length(); offset += umem.maxFrameBytes()) {
            Packet piece = pool.take(0);
            if (piece == null) {
                while (count > 0) {
                    pieces[--count].release();
                }
                return false;
            }
            piece.setFrame(Umem.HEADROOM_BYTES, Math.min(umem.maxFrameBytes(), packet.length() - offset));
            piece.copyFrom(0, packet, offset, piece.length());
            pieces[count++] = piece;
        }
        for (int i = 0; i < count; i++) {
            socket.send.add(socket.lend(pieces[i]), pieces[i].length(), i < count - 1 ? XdpSocket.CONTINUED : 0);
        }
        inFlight += count;
        inFlightBytes += packet.length();
        packet.release();
        return true;
    }
}
