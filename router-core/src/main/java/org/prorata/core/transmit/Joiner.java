package org.prorata.core.transmit;

import org.prorata.core.header.Segments;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.SuperFrame;

/**
 * Brings together the segments of a super-frame that are due at about the same time, so that they cost the kernel one
 * frame. It never joins across a gap or a change of the DS field, and keeps each super-frame's segments in order.
 */
final class Joiner {
    /** How long a segment may wait for the rest. A whole super-frame takes 54 microseconds at 10 Gbit/s. */
    static final long HOLD_NANOS = 60_000;

    /** On a slower link, full-size frames are too far apart to be joined, and each keeps its exact time. */
    static final long SLOWEST_BITS_PER_SECOND = 250_000_000;

    /** Frames that are late already may be joined over this span, which bounds how far one overtakes another flow's. */
    private static final long LONGEST_SPAN_NANOS = 4 * HOLD_NANOS;

    private static final int MOST_IP_BYTES = 0xffff;

    /** Linux's limit for UDP, before 6.9. */
    private static final int MOST_SEGMENTS = 64;

    /** How far back to look for a super-frame's latest run. A new run is always safe. */
    private static final int REMEMBERED_RUNS = 64;

    private static final int END = -1;

    private final Packet[] unordered;

    // A run is a list through `following`. A packet that is no segment is a run of one.
    private final int[] following;
    private final int[] runFirst;
    private final int[] runLast;
    private final int[] runSegments;

    Joiner(int batchPackets) {
        unordered = new Packet[batchPackets];
        following = new int[batchPackets];
        runFirst = new int[batchPackets];
        runLast = new int[batchPackets];
        runSegments = new int[batchPackets];
    }

    /**
     * When a packet at the head of the wire must leave, on the scale of its {@link Packet#releaseNanos}.
     *
     * @param lagNanos how far the worker is behind. The rest of a super-frame is then late alike, and sending it in pieces
     *     would only put the worker further behind.
     */
    static long latestNanos(Packet packet, long lagNanos) {
        SuperFrame source = packet.superFrame;
        return source == null
                ? packet.releaseNanos
                : Math.max(
                        packet.releaseNanos,
                        Math.min(packet.releaseNanos + HOLD_NANOS + lagNanos, source.lastReleaseNanos));
    }

    /** Notes a packet that has just been given its release time. */
    static void scheduled(Packet packet) {
        SuperFrame source = packet.superFrame;
        if (source != null && source.endOf(packet) == source.payloadEnd) {
            source.lastReleaseNanos = packet.releaseNanos;
        }
    }

    /** How many of these due packets should go now. A super-frame that has only begun, and can wait, goes next time. */
    static int worthSending(Packet[] batch, int count, long dueNanos, long lagNanos) {
        SuperFrame source = batch[count - 1].superFrame;
        int start = count - 1;
        while (source != null && start > 0 && batch[start - 1].superFrame == source) {
            start--;
        }
        return start > 0 && latestNanos(batch[start], lagNanos) > dueNanos ? start : count;
    }

    /** Moves each segment up behind the one that it continues, and marks it so. */
    void arrange(Packet[] batch, int count) {
        System.arraycopy(batch, 0, unordered, 0, count);
        int runs = 0;
        for (int i = 0; i < count; i++) {
            following[i] = END;
            int run = runContinuedBy(unordered[i], runs);
            unordered[i].continuesPrevious = run != END;
            if (run == END) {
                run = runs++;
                runFirst[run] = i;
                runSegments[run] = 0;
            } else {
                following[runLast[run]] = i;
            }
            runLast[run] = i;
            runSegments[run]++;
        }
        int placed = 0;
        for (int run = 0; run < runs; run++) {
            for (int i = runFirst[run]; i != END; i = following[i]) {
                batch[placed++] = unordered[i];
            }
        }
    }

    private int runContinuedBy(Packet packet, int runs) {
        SuperFrame source = packet.superFrame;
        for (int run = runs - 1; source != null && run >= Math.max(0, runs - REMEMBERED_RUNS); run--) {
            Packet first = unordered[runFirst[run]];
            if (first.superFrame == source) {
                boolean fits = runSegments[run] < MOST_SEGMENTS
                        && source.headerBytes - source.ipOffset + source.endOf(packet) - first.payloadOffset
                                <= MOST_IP_BYTES
                        && packet.releaseNanos - first.releaseNanos <= LONGEST_SPAN_NANOS;
                return fits && Segments.continues(source, unordered[runLast[run]], packet) ? run : END;
            }
        }
        return END;
    }
}
