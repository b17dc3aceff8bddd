package org.prorata.core.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.Port;

/** A port with a FIFO and a line of limited speed below it, which reports what it has sent only now and then. */
final class ModelLine implements Port {
    private record Frame(int bytes, long endNanos) {}

    /** For each frame, when it started on the line. */
    final List<Long> startNanos = new ArrayList<>();

    /** For each frame, how long it waited below the router. */
    final List<Long> waitNanos = new ArrayList<>();

    double bitsPerSecond;
    long reportEveryNanos = 1;
    boolean reportsOnlyWhenGivenMore;
    long nextSendLateNanos;
    long nowNanos;
    long sentLineBytes;

    private final Queue<Frame> unreported = new ArrayDeque<>();
    private long freeNanos;

    ModelLine(double bitsPerSecond) {
        this.bitsPerSecond = bitsPerSecond;
    }

    @Override
    public int receive(Packet[] into, long atNanos) {
        return 0;
    }

    @Override
    public int send(Packet[] packets, int offset, int count) {
        nowNanos += nextSendLateNanos;
        nextSendLateNanos = 0;
        report();
        for (int i = offset; i < offset + count; i++) {
            int lineBytes = Math.max(60, packets[i].length()) + 24;
            long start = Math.max(nowNanos, freeNanos);
            freeNanos = start + (long) (lineBytes * 8e9 / bitsPerSecond);
            startNanos.add(start);
            waitNanos.add(start - nowNanos);
            sentLineBytes += lineBytes;
            unreported.add(new Frame(packets[i].length(), freeNanos));
            packets[i].release();
        }
        return count;
    }

    @Override
    public long unsentBytes() {
        if (!reportsOnlyWhenGivenMore) {
            report();
        }
        return unreported.stream().mapToLong(Frame::bytes).sum();
    }

    private void report() {
        long reportedNanos = nowNanos - nowNanos % reportEveryNanos;
        while (!unreported.isEmpty() && unreported.element().endNanos() <= reportedNanos) {
            unreported.remove();
        }
    }
}
