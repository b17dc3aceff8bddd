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

    /** Half of a sending socket's buffer, and so never the cause of a busy port. */
    private static final long HIGHEST_BYTES = 2 << 20;

    /** Longer than any NIC's interrupt moderation, so that a period sees the backlog at its lowest. */
    private static final long PERIOD_NANOS = 20_000_000;

    private static final int FEWEST_LOOKS_PER_PERIOD = 4;
    private static final long LONGEST_LOOK_GAP_NANOS = 1_000_000;

    /** Some drivers report a sent frame only when they are given the next. */
    private static final long PATIENCE_NANOS = 100_000_000;

    private double nanosPerByte = UNLIMITED_NANOS_PER_BYTE;
    private long limitBytes;
    private long floorBytes;
    private long unsentBytes;
    private boolean prodded;
    private long standingBytes;
    private int longestFrameBytes;
    private boolean heldBack;
    private long lookedNanos;
    private long progressNanos;
    private long periodStartNanos;
    private int periodLooks;
    private long periodLowestBytes = Long.MAX_VALUE;
    private long periodHighestBytes;

    InFlightLimit(long nowNanos) {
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
        if (unsentBytes >= limitBytes || nowNanos - lookedNanos > LONGEST_LOOK_GAP_NANOS) {
            look(port.unsentBytes(), nowNanos);
        }
        heldBack = unsentBytes >= limitBytes;
        return limitBytes - unsentBytes;
    }

    /** Notes frames that the port has taken, and whether the bound kept more from it. */
    void gave(int frames, int bytes, boolean moreAreDue) {
        unsentBytes += bytes;
        heldBack = moreAreDue && unsentBytes >= limitBytes;
        longestFrameBytes = Math.max(longestFrameBytes, bytes / frames);
    }

    /** At most this much is below the router. */
    long unsentBytes() {
        return unsentBytes;
    }

    /** What never drained during the last period, and so what every frame has to wait behind. */
    long standingBytes() {
        return standingBytes;
    }

    private void look(long foundBytes, long nowNanos) {
        boolean moved = foundBytes < unsentBytes;
        boolean stuck = !moved && (double) (nowNanos - progressNanos) > PATIENCE_NANOS + 2 * foundBytes * nanosPerByte;
        if (heldBack && (foundBytes == 0 || stuck)) {
            limitBytes = Math.min(HIGHEST_BYTES, Math.max(2 * limitBytes, unsentBytes + marginBytes()));
        }
        if (prodded && moved && nowNanos - lookedNanos < 2 * LONGEST_LOOK_GAP_NANOS) {
            // It was the extra frames that drew the report, so this driver needs that many.
            floorBytes = limitBytes;
        }
        prodded = stuck;
        if (moved || stuck || !heldBack) {
            progressNanos = nowNanos;
        }
        if (foundBytes == 0) {
            standingBytes = 0;
        }
        periodLowestBytes = Math.min(periodLowestBytes, foundBytes);
        periodHighestBytes = Math.max(periodHighestBytes, foundBytes);
        unsentBytes = foundBytes;
        lookedNanos = nowNanos;
        if (moved && ++periodLooks >= FEWEST_LOOKS_PER_PERIOD && nowNanos - periodStartNanos >= PERIOD_NANOS) {
            endPeriod(nowNanos);
        }
    }

    private void endPeriod(long nowNanos) {
        standingBytes = periodLowestBytes;
        if (standingBytes > 0) {
            // One frame must be able to wait behind the one that is being sent.
            long swingBytes = Math.max(longestFrameBytes, periodHighestBytes - periodLowestBytes);
            limitBytes = Math.min(limitBytes, Math.max(floorBytes, swingBytes + marginBytes()));
            standingBytes = Math.min(standingBytes, limitBytes);
        }
        periodStartNanos = nowNanos;
        periodLooks = 0;
        periodLowestBytes = Long.MAX_VALUE;
        periodHighestBytes = 0;
        longestFrameBytes = 0;
    }

    private long marginBytes() {
        return Math.min(HIGHEST_BYTES, 1 + (long) (MARGIN_NANOS / nanosPerByte));
    }
}
