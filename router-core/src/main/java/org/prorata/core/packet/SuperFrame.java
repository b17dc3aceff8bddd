package org.prorata.core.packet;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A TCP or UDP super-frame whose segments are packets with headers of their own, but whose payload still lies here.
 * The rules, queues and link see only the segments. Those that leave together need never be copied apart.
 */
public final class SuperFrame {
    /** In {@link #lastReleaseNanos}, until the last segment has left its qdisc. */
    public static final long UNKNOWN = Long.MAX_VALUE;

    // Written by whoever cuts it. The first three count from the start of a segment's frame.
    public int ipOffset;
    public int transportOffset;
    public int headerBytes;
    public boolean tcp;

    /** The payload of each segment but the last. */
    public int segmentBytes;

    /** Where in {@link #memory()} the payload ends. */
    public int payloadEnd;

    /** Written by the link: the last segment's {@link Packet#releaseNanos}. */
    public long lastReleaseNanos;

    /** For its pool, while it is free. */
    public @Nullable SuperFrame next;

    private final ByteBuffer memory;
    private final long address;
    private final Consumer<SuperFrame> whenFree;
    private final AtomicInteger holders = new AtomicInteger();

    /** {@code whenFree} is called on whichever thread lets go last. */
    public SuperFrame(ByteBuffer memory, long address, Consumer<SuperFrame> whenFree) {
        this.memory = memory;
        this.address = address;
        this.whenFree = whenFree;
    }

    /** Starts a new use, with the caller as the only holder. */
    public void open() {
        holders.setPlain(1);
        lastReleaseNanos = UNKNOWN;
    }

    /** Makes a packet, which holds its headers already, the segment whose payload starts here in {@link #memory()}. */
    public void lendTo(Packet segment, int payloadOffset) {
        // No other thread has a segment until all are cut.
        holders.setPlain(holders.getPlain() + 1);
        segment.superFrame = this;
        segment.payloadOffset = payloadOffset;
    }

    public void release() {
        if (holders.decrementAndGet() == 0) {
            whenFree.accept(this);
        }
    }

    public ByteBuffer memory() {
        return memory;
    }

    /** Where {@link #memory()} starts, for system calls. */
    public long address() {
        return address;
    }

    /** Where in {@link #memory()} a segment's payload ends. */
    public int endOf(Packet segment) {
        return segment.payloadOffset + segment.length() - headerBytes;
    }
}
