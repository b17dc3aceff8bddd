package org.prorata.nic.port;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjLongConsumer;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.Port;
import org.prorata.nic.device.DeviceLosses;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;

/**
 * What the drivers' ports share. Another thread may close a port while its worker is using it: closing waits for the
 * call in progress, and afterwards the port receives nothing and refuses to send.
 */
public abstract class DevicePort implements Port, AutoCloseable {
    private static final int IDLE = 0;
    private static final int BUSY = 1;
    private static final int CLOSED = 2;

    protected final Inbox inbox;

    private final AtomicInteger state = new AtomicInteger();
    private final List<Socket> receivers;
    private final Resources resources;
    private final FrameSender sender;
    private final AtomicLong deviceOverruns = new AtomicLong();
    private final AtomicLong deviceDiscards = new AtomicLong();
    private boolean polled;

    protected DevicePort(Inbox inbox, List<Socket> receivers, FrameSender sender, Resources resources) {
        this.sender = sender;
        this.inbox = inbox;
        this.receivers = List.copyOf(receivers);
        this.resources = resources;
    }

    /** Moves waiting frames to the inbox, until it is full or there are no more. */
    protected abstract void fillInbox(long nowNanos);

    /** Tells the inbox what the kernel has dropped since the last call. */
    protected abstract void countKernelLosses();

    @Override
    public final int receive(Packet[] into, long nowNanos) {
        polled = true;
        if (!enter()) {
            return 0;
        }
        try {
            sender.flush();
            inbox.open(into, nowNanos);
            fillInbox(nowNanos);
            return inbox.count();
        } finally {
            leave();
        }
    }

    @Override
    public final int send(Packet[] packets, int offset, int count) {
        if (!enter()) {
            return REFUSED;
        }
        try {
            return sender.send(packets, offset, count);
        } finally {
            leave();
        }
    }

    @Override
    public final boolean joinsSegments() {
        return sender.joinsSegments();
    }

    @Override
    public final long unsentBytes() {
        if (!enter()) {
            return 0;
        }
        try {
            return sender.unsentBytes();
        } finally {
            leave();
        }
    }

    @Override
    public final long collectDiscardedFrames() {
        return sender.collectDiscardedFrames() + deviceDiscards.getAndSet(0);
    }

    /** How many times the device has been seen to turn a frame away. Any thread may ask. */
    public final long refusals() {
        return sender.refusals();
    }

    /** Takes losses that only the device has counted, from any thread. */
    public final void addDeviceLosses(DeviceLosses.Fresh losses) {
        deviceOverruns.addAndGet(losses.overruns());
        deviceDiscards.addAndGet(losses.discardedFrames());
    }

    @Override
    public final void collectLosses(ObjLongConsumer<DropReason> losses) {
        if (enter()) {
            try {
                countKernelLosses();
            } finally {
                leave();
            }
        }
        inbox.lose(DropReason.DEVICE_OVERRUN, deviceOverruns.getAndSet(0));
        inbox.reportLosses(losses);
    }

    /** The sockets that become readable when frames arrive. */
    public final List<Socket> receivers() {
        return receivers;
    }

    /** Whether the worker has asked for frames since the last call. */
    public final boolean takePolled() {
        boolean was = polled;
        polled = false;
        return was;
    }

    /** Acknowledges that the link went down, so that the sockets can be waited on again. */
    public final void clearErrors() {
        if (enter()) {
            receivers.forEach(Socket::clearError);
            leave();
        }
    }

    @Override
    public final void close() {
        while (state.compareAndExchange(IDLE, CLOSED) == BUSY) {
            LockSupport.parkNanos(1);
        }
        resources.close();
    }

    private boolean enter() {
        return state.compareAndSet(IDLE, BUSY);
    }

    private void leave() {
        state.setRelease(IDLE);
    }
}
