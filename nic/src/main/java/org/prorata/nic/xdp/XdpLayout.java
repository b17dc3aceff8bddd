package org.prorata.nic.xdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.prorata.core.packet.PacketPool;
import org.prorata.nic.device.DeviceInfo;

/**
 * One way to bind a device's queues.
 *
 * @param inDriver whether the program runs in the device's driver, and not in the kernel's generic code
 * @param multiBuffer whether a frame may take several buffers, which needs Linux 6.6
 * @param ringSize how many buffers each queue is lent
 */
record XdpLayout(boolean inDriver, boolean zeroCopy, boolean multiBuffer, int bufferBytes, int ringSize) {
    private static final int WAITING_FRAMES = 2048;
    private static final int MIN_RING_SIZE = 512;

    /** The largest that every architecture allows. */
    private static final int ZERO_COPY_BUFFER_BYTES = 4096;

    /** Some NICs are told a buffer's length in whole units of this, and drop what is longer. */
    private static final int NIC_LENGTH_UNIT_BYTES = 1024;

    private static final long MOST_ZERO_COPY_BYTES = 256 << 20;

    /** The ways that would receive every full-size frame, the best first. Only trying shows which the kernel allows. */
    static List<XdpLayout> candidates(DeviceInfo device, boolean allowGeneric) {
        int queues = device.receiveQueues();
        int waitingFrames = Math.max(MIN_RING_SIZE, Integer.highestOneBit(WAITING_FRAMES / queues));
        boolean jumbo = device.maxFrameBytes() > PacketPool.BUFFER_BYTES - Umem.HEADROOM_BYTES;
        List<XdpLayout> layouts = new ArrayList<>();
        zeroCopy(device, queues, waitingFrames).ifPresent(layouts::add);
        layouts.add(new XdpLayout(true, false, jumbo, PacketPool.BUFFER_BYTES, waitingFrames));
        if (allowGeneric) {
            // Generic mode can meet super-frames whatever the MTU.
            layouts.add(new XdpLayout(false, false, true, PacketPool.BUFFER_BYTES, waitingFrames));
            if (!jumbo) {
                layouts.add(new XdpLayout(false, false, false, PacketPool.BUFFER_BYTES, waitingFrames));
            }
        }
        return layouts;
    }

    /** A frame must fit one buffer, since NICs chain only a few, and do not say how many. */
    private static Optional<XdpLayout> zeroCopy(DeviceInfo device, int queues, int waitingFrames) {
        int usableBytes =
                (ZERO_COPY_BUFFER_BYTES - Umem.HEADROOM_BYTES) / NIC_LENGTH_UNIT_BYTES * NIC_LENGTH_UNIT_BYTES;
        int nicFrames = device.queues().map(DeviceInfo.Queues::ringFrames).orElse(0);
        // The NIC fills its own ring from ours, and drops frames if that leaves too few.
        int ringSize = 2 * Integer.highestOneBit(nicFrames + waitingFrames - 1);
        boolean fits = device.physical()
                && nicFrames > 0
                && device.maxFrameBytes() + Integer.BYTES <= usableBytes
                && (long) queues * ringSize * ZERO_COPY_BUFFER_BYTES <= MOST_ZERO_COPY_BYTES;
        return fits
                ? Optional.of(new XdpLayout(true, true, false, ZERO_COPY_BUFFER_BYTES, ringSize))
                : Optional.empty();
    }

    String describe(int queues) {
        return (inDriver ? "native" : "generic") + " mode, " + (zeroCopy ? "zero-copy" : "copy") + ", "
                + (queues == 1 ? "1 queue" : queues + " queues");
    }
}
