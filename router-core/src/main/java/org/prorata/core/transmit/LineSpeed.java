package org.prorata.core.transmit;

import java.util.OptionalLong;
import org.prorata.core.link.LinkSpec;

/**
 * Measures a real line that is slower than its link, from the time for which it keeps frames waiting. The link then
 * runs just above the line's speed, and feels its way back up when the line no longer holds it back.
 */
final class LineSpeed {
    private static final long PERIOD_NANOS = 250_000_000;

    /** Enough for a frame more or less in the device to change the result by no more than a per cent. */
    private static final int FEWEST_FRAMES_PER_PERIOD = 100;

    /** Ends a period on a line too slow for that many frames. */
    private static final long LONGEST_PERIOD_NANOS = 5_000_000_000L;

    /** A line counts as slower if it falls short by this share in two periods running. One may be a hiccup. */
    private static final double NOTICED_SHORTFALL = 0.015;

    /** The link must offer a little more than the line takes, or it would not see the line get quicker. */
    private static final double LEAST_HEADROOM = 0.02;

    /** A slower line is still named this long after it last showed, so that a lull in the traffic does not hide it. */
    private static final long REMEMBERED_NANOS = 10_000_000_000L;

    private long linkBitsPerSecond;
    private long paceBitsPerSecond;
    private long measuredBitsPerSecond;
    private long forgottenNanos = Long.MIN_VALUE;
    private double headroom = LEAST_HEADROOM;
    private boolean lastPeriodWasSlow;
    private long periodStartNanos;
    private long periodStartUnsentBytes;
    private long periodBytes;
    private int periodFrames;
    private long periodHeldNanos;

    LineSpeed(long nowNanos) {
        periodStartNanos = nowNanos;
    }

    /** Starts afresh if the rate is new. */
    void setLinkRate(long bitsPerSecond) {
        if (bitsPerSecond != linkBitsPerSecond) {
            linkBitsPerSecond = bitsPerSecond;
            paceBitsPerSecond = bitsPerSecond;
            forgottenNanos = Long.MIN_VALUE;
            lastPeriodWasSlow = false;
        }
    }

    /** The rate at which the link should run. */
    long paceBitsPerSecond() {
        return paceBitsPerSecond;
    }

    OptionalLong slowerBitsPerSecond(long nowNanos) {
        return nowNanos < forgottenNanos ? OptionalLong.of(measuredBitsPerSecond) : OptionalLong.empty();
    }

    /** Notes time that the link lost to a line that was busy throughout. */
    void held(long nanos) {
        periodHeldNanos += nanos;
    }

    /** Notes frames given to the port, in bytes as the link counts them, and says whether the period should end. */
    boolean gave(int frames, long bytes, long nowNanos) {
        periodFrames += frames;
        periodBytes += bytes;
        long nanos = nowNanos - periodStartNanos;
        return nanos >= (periodFrames >= FEWEST_FRAMES_PER_PERIOD ? PERIOD_NANOS : LONGEST_PERIOD_NANOS);
    }

    void endPeriod(long unsentBytes, long nowNanos) {
        if (linkBitsPerSecond != LinkSpec.UNLIMITED) {
            judge(periodBytes + periodStartUnsentBytes - unsentBytes, nowNanos);
        }
        periodStartNanos = nowNanos;
        periodStartUnsentBytes = unsentBytes;
        periodBytes = 0;
        periodFrames = 0;
        periodHeldNanos = 0;
    }

    private void judge(long carriedBytes, long nowNanos) {
        // Idle time is left out, so a light load never looks like a slow line.
        double busySeconds = 8.0 * periodBytes / paceBitsPerSecond + periodHeldNanos / 1e9;
        // Frames that were under way when the pace fell still come at the old one, and would be counted twice.
        double bitsPerSecond = 8.0 * carriedBytes / Math.min(busySeconds, (double) (nowNanos - periodStartNanos) / 1e9);
        boolean slow =
                periodHeldNanos > 0 && carriedBytes > 0 && bitsPerSecond < (1 - NOTICED_SHORTFALL) * linkBitsPerSecond;
        if (slow && (lastPeriodWasSlow || paceBitsPerSecond < linkBitsPerSecond)) {
            measuredBitsPerSecond = (long) Math.ceil(bitsPerSecond);
            forgottenNanos = nowNanos + REMEMBERED_NANOS;
            headroom = LEAST_HEADROOM;
            setPace(bitsPerSecond);
        } else if (paceBitsPerSecond < linkBitsPerSecond) {
            headroom *= 2;
            setPace((double) paceBitsPerSecond);
        }
        lastPeriodWasSlow = slow;
    }

    private void setPace(double bitsPerSecond) {
        paceBitsPerSecond = Math.min(linkBitsPerSecond, (long) Math.ceil(bitsPerSecond * (1 + headroom)));
    }
}
