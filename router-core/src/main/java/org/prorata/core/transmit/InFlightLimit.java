package org.prorata.core.transmit;

import org.prorata.core.packet.Port;

/**
 * Bounds the bytes that wait in the kernel and the NIC, in the manner of Linux's byte queue limits. Devices report
 * late what they have sent, so no fixed bound suits them all: it doubles when the line runs dry while frames are held
 * back, and shrinks by whatever never drained during a period.
 */
final class InFlightLimit {
    /** Enough to keep the line busy from one poll of a sleeping worker to the next. */
    private static final long MARGIN_NANOS = 100_000;

    /** The margin of a link that has no rate is that of 1 Gbit/s. */
    private static final double UNLIMITED_NANOS_PER_BYTE = 8;

    /** Well within a sending socket's buffer, and so never the cause of a busy port. */
    private static final long HIGHEST_BYTES = 2 << 20;

    /** Longer than any NIC's interrupt moderation, so that a period sees the backlog at its lowest. */
    private static final long PERIOD_NANOS = 20_000_000;

    private static final int FEWEST_REPORTS_PER_PERIOD = 4;
    private static final long LONGEST_LOOK_GAP_NANOS = 1_000_000;

    /** Some drivers report a sent frame only when they are given more. */
    private static final long PATIENCE_NANOS = 100_000_000;

    /** What Ethernet makes of its shortest frame. */
    private static final double MOST_LINE_BYTES_PER_FRAME_BYTE = 84.0 / 60;

    /** The mean backlog follows about this many looks. */
    private static final int MEAN_LOOKS = 8;

    private final LineSpeed speed;

    private double nanosPerByte = UNLIMITED_NANOS_PER_BYTE;
    private long limitBytes;
    private long floorBytes;

    /** Stands in for the limit while the device finishes frames as it takes them, to save system calls. */
    private long burstBytes;

    private long unsentBytes;
    private long lastFoundBytes;
    private long meanBytesAhead;
    private boolean standing;
    private int longestFrameBytes;
    private boolean cutShort;
    private boolean full;
    private boolean prodded;
    private long lookedNanos;
    private long progressNanos;
    private long periodStartNanos;
    private int periodReports;
    private long periodLowestBytes = Long.MAX_VALUE;
    private long periodHighestBytes;

    InFlightLimit(LineSpeed speed, long nowNanos) {
        this.speed = speed;
        lookedNanos = nowNanos;
        progressNanos = nowNanos;
        periodStartNanos = nowNanos;
    }

    void setPace(double lineNanosPerByte) {
        nanosPerByte = lineNanosPerByte == 0 ? UNLIMITED_NANOS_PER_BYTE : lineNanosPerByte;
        limitBytes = Math.max(limitBytes, marginBytes());
    }

    /** How many bytes the port may be given for frames that are due. The last frame may overshoot. */
    long roomBytes(Port port, long nowNanos) {
        if (roomBytes() <= 0 || nowNanos - lookedNanos > LONGEST_LOOK_GAP_NANOS) {
            look(port.unsentBytes(), nowNanos);
        }
        return roomBytes();
    }

    /** Notes frames that the port has taken, and whether more are due. */
    void gave(int frames, int bytes, boolean moreAreDue) {
        unsentBytes += bytes;
        cutShort = moreAreDue;
        longestFrameBytes = Math.max(longestFrameBytes, bytes / frames);
    }

    /** What frames have lately found ahead of them. */
    long meanBytesAhead() {
        return meanBytesAhead;
    }

    /** Whether there is a backlog that never drained during the last period. */
    boolean hasStandingQueue() {
        return standing;
    }

    private long roomBytes() {
        return Math.max(limitBytes, burstBytes) - unsentBytes;
    }

    private void look(long foundBytes, long nowNanos) {
        boolean moved = foundBytes < unsentBytes;
        // A look comes after a quarter of the wait so far. No limit makes up for one that the worker was late for.
        boolean prompt = nowNanos - lookedNanos < 2 * MARGIN_NANOS + (nowNanos - progressNanos) / 3;
        tellSpeed(foundBytes, moved, prompt, nowNanos);
        adaptToHold(foundBytes, moved, prompt, nowNanos);
        if (foundBytes > 0) {
            burstBytes = 0;
        } else if (cutShort && !full) {
            burstBytes = Math.min(HIGHEST_BYTES, Math.max(burstBytes, 2 * unsentBytes));
        }
        standing &= foundBytes > 0;
        periodLowestBytes = Math.min(periodLowestBytes, foundBytes);
        periodHighestBytes = Math.max(periodHighestBytes, foundBytes);
        unsentBytes = foundBytes;
        lastFoundBytes = foundBytes;
        lookedNanos = nowNanos;
        if (moved && ++periodReports >= FEWEST_REPORTS_PER_PERIOD && nowNanos - periodStartNanos >= PERIOD_NANOS) {
            endPeriod(nowNanos);
        }
        full = roomBytes() <= 0;
        if (!full) {
            meanBytesAhead = (meanBytesAhead * (MEAN_LOOKS - 1) + foundBytes) / MEAN_LOOKS;
        }
    }

    private void tellSpeed(long foundBytes, boolean moved, boolean prompt, long nowNanos) {
        // A gap longer than the frames since the last look is a pause, in which the line may have run dry unseen.
        double expectedNanos = MOST_LINE_BYTES_PER_FRAME_BYTE * (double) (unsentBytes - lastFoundBytes) * nanosPerByte;
        boolean watched = prompt || (double) (nowNanos - lookedNanos) < 2 * MARGIN_NANOS + expectedNanos;
        boolean lull = !full && foundBytes + longestFrameBytes < limitBytes / 2;
        if (foundBytes == 0 || !watched || lull) {
            speed.mayHaveIdled();
        } else if (full && moved && prompt) {
            speed.madeRoom(foundBytes, nowNanos);
        }
    }

    /** Raises the limit if holding frames back has starved the line or silenced its driver. */
    private void adaptToHold(long foundBytes, boolean moved, boolean prompt, long nowNanos) {
        long heldNanos = nowNanos - progressNanos;

        boolean starved = full && foundBytes == 0 && prompt;
        boolean stuck = full && !moved && (double) heldNanos > PATIENCE_NANOS + 2 * foundBytes * nanosPerByte;
        if (starved || stuck) {
            limitBytes = Math.min(HIGHEST_BYTES, Math.max(2 * limitBytes, unsentBytes + marginBytes()));
        }
        if (prodded && moved && nowNanos - lookedNanos < 2 * LONGEST_LOOK_GAP_NANOS) {
            // It was the extra frames that drew the report, so this driver needs that many.
            floorBytes = limitBytes;
        }
        prodded = stuck;
        if (moved || stuck || !full) {
            progressNanos = nowNanos;
        }
    }

    private void endPeriod(long nowNanos) {
        standing = periodLowestBytes > 0;
        if (standing) {
            // One frame must be able to wait behind the one that is being sent.
            long swingBytes = Math.max(longestFrameBytes, periodHighestBytes - periodLowestBytes);
            limitBytes = Math.min(limitBytes, Math.max(floorBytes, swingBytes + marginBytes()));
        }
        periodStartNanos = nowNanos;
        periodReports = 0;
        periodLowestBytes = Long.MAX_VALUE;
        periodHighestBytes = 0;
        longestFrameBytes = 0;
    }

    private long marginBytes() {
        return Math.min(HIGHEST_BYTES, 1 + (long) (MARGIN_NANOS / nanosPerByte));
    }
}
