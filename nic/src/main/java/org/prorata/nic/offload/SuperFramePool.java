package org.prorata.nic.offload;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.prorata.core.packet.SuperFrame;

/**
 * Buffers for the super-frames whose segments are under way. One thread takes them, and any may give them back. They are
 * the collector's to free, because queued segments outlive the port that received them.
 */
public final class SuperFramePool {
    /** Beyond this, segments are copied. A long queue of lone survivors would otherwise keep a whole buffer for each. */
    private static final long MOST_BYTES = 64 << 20;

    /** Each size is a power of two and this, so that 64 KiB of data with its headers does not take 128. */
    private static final int HEADERS_BYTES = 512;

    private static final int SMALLEST_BITS = 12;
    private static final int LARGEST_BITS = 19;

    private final AtomicReference<@Nullable SuperFrame> returned = new AtomicReference<>();
    private final Consumer<SuperFrame> giveBack = this::giveBack;
    private final @Nullable SuperFrame[] free = new SuperFrame[LARGEST_BITS + 1];
    private long leftBytes = MOST_BYTES;

    /** A buffer of at least this length, or null if there is none to be had. The caller must release it. */
    public @Nullable SuperFrame take(int bytes) {
        int bits = sizeBits(bytes);
        if (bits > LARGEST_BITS) {
            return null;
        }
        // The latest to come back are the likeliest to be in the cache.
        collectReturned();
        SuperFrame frame = free[bits];
        if (frame != null) {
            free[bits] = frame.next;
        } else if ((frame = make((1 << bits) + HEADERS_BYTES)) == null) {
            return null;
        }
        frame.open();
        return frame;
    }

    private static int sizeBits(int bytes) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1 << SMALLEST_BITS, bytes - HEADERS_BYTES) - 1);
    }

    private @Nullable SuperFrame make(int bytes) {
        if (leftBytes < bytes) {
            return null;
        }
        try {
            ByteBuffer memory = ByteBuffer.allocateDirect(bytes);
            leftBytes -= bytes;
            return new SuperFrame(memory, Pointer.nativeValue(Native.getDirectBufferPointer(memory)), giveBack);
        } catch (OutOfMemoryError e) {
            // The JVM's limit on direct memory is lower than ours.
            leftBytes = 0;
            return null;
        }
    }

    private void giveBack(SuperFrame frame) {
        // The taker empties this stack whole, so it cannot suffer from ABA.
        do {
            frame.next = returned.get();
        } while (!returned.compareAndSet(frame.next, frame));
    }

    private void collectReturned() {
        for (SuperFrame frame = returned.getAndSet(null); frame != null; ) {
            SuperFrame following = frame.next;
            int bits = sizeBits(frame.memory().capacity());
            frame.next = free[bits];
            free[bits] = frame;
            frame = following;
        }
    }
}
