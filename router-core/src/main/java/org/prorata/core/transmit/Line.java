package org.prorata.core.transmit;

import java.util.OptionalLong;
import org.prorata.core.link.LinkSpec;
import org.prorata.core.packet.Port;

/**
 * The real line below a port. It keeps the router's queue the only one: what the line cannot take waits above it, and
 * the link gives up the time that this costs.
 *
 * <p>A line that is much quicker than the link swallows the burst after a pause, so it costs the link nothing. A line
 * is <i>tight</i> once it has failed to gain on such a backlog, and then the link yields to it at once.
 */
final class Line {
    /** A backlog is watched for this long, and for a few frames, before the line is judged. */
    private static final long SHORTEST_TRIAL_NANOS = 1_000_000;

    private static final int TRIAL_FRAMES = 4;

    /** A line is tight unless it clears a backlog in this many times the backlog's own length. */
    private static final int SLOWEST_RECOVERY = 4;

    private static final long TIGHT_FOR_NANOS = 10_000_000_000L;

    private final InFlightLimit limit;
    private final LineSpeed speed;

    private double nanosPerByte;
    private int lastFrames = 1;
    private int lastFrameBytes = 1;
    private int lastLineBytes = 1;
    private long tightUntilNanos = Long.MIN_VALUE;
    private long trialStartNanos = Link.NEVER;
    private long trialLatenessNanos;
    private boolean busySinceLastHold;
    private long unconfirmedHeldNanos;

    Line(long nowNanos) {
        limit = new InFlightLimit(nowNanos);
        speed = new LineSpeed(nowNanos);
    }

    void setLinkRate(long bitsPerSecond) {
        speed.setLinkRate(bitsPerSecond);
        followPace();
    }

    long paceBitsPerSecond() {
        return speed.paceBitsPerSecond();
    }

    OptionalLong slowerBitsPerSecond(long nowNanos) {
        return speed.slowerBitsPerSecond(nowNanos);
    }

    /** How long a frame waits below the router, which the scheduler must know to keep its ratios at the receiver. */
    long standingNanos() {
        long bytes = limit.standingBytes();
        return bytes == 0 ? 0 : (long) ((double) asLineBytes(bytes) * nanosPerByte);
    }

    /** As {@link InFlightLimit#roomBytes}. */
    long roomBytes(Port port, long nowNanos) {
        long bytes = limit.roomBytes(port, nowNanos);
        if (limit.unsentBytes() == 0) {
            // The line ran dry, so the wait was for want of a report or of a turn on the processor.
            busySinceLastHold = false;
            unconfirmedHeldNanos = 0;
        }
        return bytes;
    }

    /** Notes frames that the port has taken. */
    void gave(int frames, int frameBytes, int lineBytes, boolean moreAreDue, long nowNanos) {
        limit.gave(frames, frameBytes, moreAreDue);
        lastFrames = frames;
        lastFrameBytes = frameBytes;
        lastLineBytes = lineBytes;
        speed.held(unconfirmedHeldNanos);
        unconfirmedHeldNanos = 0;
        if (speed.gave(frames, lineBytes, nowNanos)) {
            speed.endPeriod(asLineBytes(limit.unsentBytes()), nowNanos);
            followPace();
        }
        if (!moreAreDue) {
            trialStartNanos = Link.NEVER;
        }
    }

    /** Notes that the line cannot take a frame that is so late, and returns the time that the link must give up. */
    long hold(long latenessNanos, long nowNanos) {
        if (latenessNanos <= 0 || !isTight(latenessNanos, nowNanos)) {
            return 0;
        }
        tightUntilNanos = nowNanos + TIGHT_FOR_NANOS;
        // The first wait may include a pause of the worker's own.
        unconfirmedHeldNanos += busySinceLastHold ? latenessNanos : 0;
        busySinceLastHold = true;
        return latenessNanos;
    }

    private boolean isTight(long latenessNanos, long nowNanos) {
        if (nowNanos < tightUntilNanos || limit.standingBytes() > 0) {
            return true;
        }
        if (trialStartNanos != Link.NEVER) {
            long nanos = nowNanos - trialStartNanos;
            if (nanos
                    < Math.max(
                            SHORTEST_TRIAL_NANOS, (long) (TRIAL_FRAMES * nanosPerByte * lastLineBytes / lastFrames))) {
                return false;
            }
            if (trialLatenessNanos - latenessNanos < nanos / SLOWEST_RECOVERY) {
                return true;
            }
        }
        trialStartNanos = nowNanos;
        trialLatenessNanos = latenessNanos;
        return false;
    }

    private long asLineBytes(long frameBytes) {
        return frameBytes * lastLineBytes / Math.max(1, lastFrameBytes);
    }

    private void followPace() {
        long pace = speed.paceBitsPerSecond();
        nanosPerByte = pace == LinkSpec.UNLIMITED ? 0 : 8e9 / (double) pace;
        limit.setPace(nanosPerByte);
    }
}
