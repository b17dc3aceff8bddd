package org.prorata.core.transmit;

import java.util.OptionalLong;

/**
 * Measures a real line that is slower than its link, by what it carries from one wait of the link's to the next. The
 * link then runs just above the line's speed, and feels its way back up when the line no longer holds it back.
 */
final class LineSpeed {
    /** A measurement needs this much time with the line busy, and enough frames for one more or less to matter little. */
    private static final long MEASURED_NANOS = 200_000_000;

    private static final int MEASURED_FRAMES = 50;

    /** Lets a line too slow for that many frames be measured too. */
    private static final long LONGEST_MEASURED_NANOS = 2_000_000_000L;

    /** A line counts as slower if it falls short by this share twice running. Once may be a hiccup. */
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
    private boolean lastWasSlow;

    // What the port has been given since the start, and the same when the last measurement ended.
    private long frames;
    private long frameBytes;
    private long lineBytes;
    private long earlierFrames;
    private long earlierFrameBytes;
    private long earlierLineBytes;

    private long markNanos = Link.NEVER;
    private long markCarriedBytes;
    private long busyNanos;
    private long busyFrameBytes;
    private long quietSinceNanos;
    private long quietSinceFrames;

    /** Starts afresh if the rate is new. */
    void setLinkRate(long bitsPerSecond) {
        if (bitsPerSecond != linkBitsPerSecond) {
            linkBitsPerSecond = bitsPerSecond;
            paceBitsPerSecond = bitsPerSecond;
            forgottenNanos = Long.MIN_VALUE;
            lastWasSlow = false;
        }
    }

    /** The rate at which the link should run. */
    long paceBitsPerSecond() {
        return paceBitsPerSecond;
    }

    OptionalLong slowerBitsPerSecond(long nowNanos) {
        return nowNanos < forgottenNanos ? OptionalLong.of(measuredBitsPerSecond) : OptionalLong.empty();
    }

    /** Notes frames given to the port. */
    void gave(int moreFrames, int moreFrameBytes, int moreLineBytes, long nowNanos) {
        frames += moreFrames;
        frameBytes += moreFrameBytes;
        lineBytes += moreLineBytes;
        if (paceBitsPerSecond < linkBitsPerSecond
                && nowNanos - quietSinceNanos >= MEASURED_NANOS
                && frames - quietSinceFrames >= MEASURED_FRAMES) {
            headroom *= 2;
            setPace((double) paceBitsPerSecond);
            restartQuiet(nowNanos);
        }
    }

    /** The line may have been idle since the last {@link #madeRoom}. */
    void mayHaveIdled() {
        markNanos = Link.NEVER;
    }

    /** The line has just finished a frame for which the link was waiting, and has these bytes still to send. */
    void madeRoom(long unsentBytes, long nowNanos) {
        long carriedBytes = frameBytes - unsentBytes;
        if (markNanos != Link.NEVER) {
            busyNanos += nowNanos - markNanos;
            busyFrameBytes += carriedBytes - markCarriedBytes;
        }
        markNanos = nowNanos;
        markCarriedBytes = carriedBytes;
        restartQuiet(nowNanos);
        boolean enoughFrames = busyFrameBytes
                >= MEASURED_FRAMES * ((frameBytes - earlierFrameBytes) / Math.max(1, frames - earlierFrames));
        if (busyNanos >= (enoughFrames ? MEASURED_NANOS : LONGEST_MEASURED_NANOS) && frames > earlierFrames) {
            double lineBytesPerFrameByte =
                    (double) (lineBytes - earlierLineBytes) / (double) (frameBytes - earlierFrameBytes);
            judge(8e9 * lineBytesPerFrameByte * (double) busyFrameBytes / (double) busyNanos, nowNanos);
            busyNanos = 0;
            busyFrameBytes = 0;
            earlierFrames = frames;
            earlierFrameBytes = frameBytes;
            earlierLineBytes = lineBytes;
        }
    }

    private void judge(double bitsPerSecond, long nowNanos) {
        boolean slow = bitsPerSecond > 0 && bitsPerSecond < (1 - NOTICED_SHORTFALL) * (double) linkBitsPerSecond;
        if (slow && lastWasSlow) {
            measuredBitsPerSecond = (long) Math.ceil(bitsPerSecond);
            forgottenNanos = nowNanos + REMEMBERED_NANOS;
            headroom = LEAST_HEADROOM;
            setPace(bitsPerSecond);
        } else if (!slow) {
            paceBitsPerSecond = linkBitsPerSecond;
        }
        lastWasSlow = slow;
    }

    private void restartQuiet(long nowNanos) {
        quietSinceNanos = nowNanos;
        quietSinceFrames = frames;
    }

    private void setPace(double bitsPerSecond) {
        paceBitsPerSecond = Math.min(linkBitsPerSecond, (long) Math.ceil(bitsPerSecond * (1 + headroom)));
    }
}
