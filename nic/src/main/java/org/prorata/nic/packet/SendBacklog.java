package org.prorata.nic.packet;

import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Socket;

/**
 * How much of what a packet socket has sent is still in the kernel or the NIC. The kernel gives only the memory that
 * those frames take, so that is matched against the latest frames' lengths.
 */
public final class SendBacklog {
    private static final int SIOCOUTQ = 0x5411;
    private static final int REMEMBERED_FRAMES = 4096;

    // A buffer is a power of two that holds headroom, the frame and a trailer. A descriptor comes with it.
    private static final int HEADROOM_AND_TRAILER_BYTES = 16 + 320;
    private static final int DESCRIPTOR_BYTES = 256;
    private static final int SMALLEST_BUFFER_BYTES = 640;
    private static final int PAGE_BYTES = 4096;

    private final Socket socket;
    private final int[] lengths = new int[REMEMBERED_FRAMES];
    private int next;

    public SendBacklog(Socket socket) {
        this.socket = socket;
    }

    public void add(int frameBytes) {
        lengths[next++ & (REMEMBERED_FRAMES - 1)] = frameBytes;
    }

    public long unsentBytes() {
        long memoryBytes = socket.ask(SIOCOUTQ);
        long bytes = 0;
        for (int back = 1; memoryBytes > 0 && back <= REMEMBERED_FRAMES; back++) {
            int frameBytes = lengths[(next - back) & (REMEMBERED_FRAMES - 1)];
            int taken = memoryBytesOf(frameBytes);
            // Rounds to the nearest frame, as kernels differ a little.
            if (back == 1 || 2 * memoryBytes >= taken) {
                bytes += frameBytes;
            }
            memoryBytes -= taken;
        }
        return bytes;
    }

    /** Whether a failed send means "not now". A full queue says the same as a dead device, but holds our frames. */
    public boolean isBusy(int errno) {
        return errno == Errno.EAGAIN || errno == Errno.EINTR || (errno == Errno.ENOBUFS && socket.ask(SIOCOUTQ) > 0);
    }

    private static int memoryBytesOf(int frameBytes) {
        if (frameBytes >= PAGE_BYTES) {
            return (frameBytes + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES + SMALLEST_BUFFER_BYTES + DESCRIPTOR_BYTES;
        }
        int bytes = frameBytes + HEADROOM_AND_TRAILER_BYTES;
        return (bytes <= SMALLEST_BUFFER_BYTES ? SMALLEST_BUFFER_BYTES : 2 * Integer.highestOneBit(bytes - 1))
                + DESCRIPTOR_BYTES;
    }
}
