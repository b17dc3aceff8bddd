package org.prorata.qdisc;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.prorata.core.header.DsField;
import org.prorata.core.link.Shortfall;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.Packet;
import org.prorata.qdisc.spi.Amount;
import org.prorata.qdisc.spi.Verdict;

/** One level of a qdisc: it joins a scheduler, a dropper and a limit over classes that are FIFOs or further sets. */
final class QueueSet {
    private final QueueTree tree;
    private final @Nullable QueueSet parent;

    /** Null for a class that is a plain FIFO. */
    private final @Nullable QueueSet[] children;

    private final List<QueueSet> nested = new ArrayList<>();
    private final boolean nests;
    private final Backlog backlog;
    private final GuardedScheduler scheduler;
    private final GuardedDropper dropper;
    private final Amount limit;
    private final boolean limitIsDefault;

    /** Whether a class with packets can be unable to send. */
    private final boolean gated;

    QueueSet(QueueTree tree, @Nullable QueueSet parent, QdiscSpec spec, int leafOffset) {
        this.tree = tree;
        this.parent = parent;
        int count = spec.classes().size();
        children = new QueueSet[count];
        int[] firstLeaf = new int[count + 1];
        firstLeaf[0] = leafOffset;
        for (int c = 0; c < count; c++) {
            QdiscSpec inner = spec.classes().get(c).qdisc().orElse(null);
            if (inner != null) {
                QueueSet child = new QueueSet(tree, this, inner, firstLeaf[c]);
                children[c] = child;
                nested.add(child);
            }
            firstLeaf[c + 1] =
                    firstLeaf[c] + (inner == null ? 1 : inner.leaves().size());
        }
        nests = !nested.isEmpty();
        backlog = tree.newBacklog(firstLeaf);
        scheduler = tree.newScheduler(spec, backlog);
        dropper = tree.newDropper(spec, backlog);
        limit = spec.limit().orElse(QdiscSpec.DEFAULT_LIMIT);
        limitIsDefault = spec.limit().isEmpty();
        gated = scheduler.shapes() || nested.stream().anyMatch(child -> child.gated);
    }

    /** Queues the packet or drops it, and says which. */
    boolean offer(Packet packet, long nowNanos) {
        ClassBacklog held = backlog.classOf(packet);
        int c = held.index;
        Verdict verdict = dropper.arriving(c, packet, nowNanos);
        if (verdict != Verdict.ACCEPT && !survives(packet, verdict)) {
            refuse(packet, reasonFor(verdict), nowNanos);
            return false;
        }
        if (used(c) + limit.costOf(packet) > limit.value() && !makeRoom(c, packet, nowNanos)) {
            refuse(packet, DropReason.QUEUE_FULL, nowNanos);
            return false;
        }
        QueueSet child = child(c);
        if (child == null) {
            held.queue.addLast(packet);
        } else if (!child.offer(packet, nowNanos)) {
            return false;
        }
        backlog.add(held, packet);
        scheduler.enqueued(c, packet, nowNanos);
        return true;
    }

    void restore(Packet packet, long nowNanos) {
        ClassBacklog held = backlog.classOf(packet);
        int c = held.index;
        QueueSet child = child(c);
        if (child == null) {
            held.queue.addLast(packet);
        } else {
            child.restore(packet, nowNanos);
        }
        backlog.add(held, packet);
        scheduler.enqueued(c, packet, nowNanos);
    }

    @Nullable
    Packet poll(long nowNanos, long wireNanos) {
        while (true) {
            long ready = gated ? eligibleClasses(nowNanos) : backlog.backlogged();
            if (ready == 0) {
                return null;
            }
            backlog.setReady(ready);
            int c = scheduler.select(nowNanos);
            ClassBacklog held = backlog.at(c);
            QueueSet child = child(c);
            Packet packet = child == null ? held.queue.pollFirst() : child.poll(nowNanos, wireNanos);
            if (packet == null) {
                // The nested dropper has dropped all that its set could send.
                continue;
            }
            Verdict verdict = dropper.departing(c, packet, nowNanos, wireNanos);
            if (verdict == Verdict.ACCEPT || survives(packet, verdict)) {
                backlog.subtract(held, packet);
                scheduler.dequeued(c, packet, nowNanos, wireNanos);
                return packet;
            }
            evict(packet, reasonFor(verdict), nowNanos);
        }
    }

    /** When the first packet may leave; {@link Long#MAX_VALUE} if there is none. */
    long eligibleNanos() {
        long earliest = Long.MAX_VALUE;
        for (long rest = backlog.backlogged(); rest != 0; rest &= rest - 1) {
            earliest = Math.min(earliest, eligibleNanos(Long.numberOfTrailingZeros(rest)));
        }
        return earliest;
    }

    void collectShortfalls(long nowNanos, List<Shortfall> into) {
        into.addAll(scheduler.shortfalls(nowNanos));
        into.addAll(dropper.shortfalls(nowNanos));
        nested.forEach(child -> child.collectShortfalls(nowNanos, into));
    }

    private @Nullable QueueSet child(int classIndex) {
        return nests ? children[classIndex] : null;
    }

    private long eligibleClasses(long nowNanos) {
        long eligible = 0;
        for (long rest = backlog.backlogged(); rest != 0; rest &= rest - 1) {
            if (eligibleNanos(Long.numberOfTrailingZeros(rest)) <= nowNanos) {
                eligible |= Long.lowestOneBit(rest);
            }
        }
        return eligible;
    }

    private long eligibleNanos(int classIndex) {
        QueueSet child = child(classIndex);
        long own = scheduler.eligibleNanos(classIndex);
        return child == null || !child.gated ? own : Math.max(own, child.eligibleNanos());
    }

    /** How much of the limit an arrival in this class finds taken. The default limit leaves nested sets to theirs. */
    private long used(int classIndex) {
        if (!limitIsDefault) {
            return limit.held(backlog);
        }
        if (dropper.boundsQueues() || child(classIndex) != null) {
            return 0;
        }
        int own = backlog.packets();
        for (int i = 0; i < nested.size(); i++) {
            own -= nested.get(i).backlog.packets();
        }
        return own;
    }

    private boolean makeRoom(int arrivingClass, Packet packet, long nowNanos) {
        int cost = limit.costOf(packet);
        // A reload may have left more than the limit. That excess drains by being sent, not by being dropped.
        long ceiling = Math.max(limit.value(), used(arrivingClass));
        if (cost > ceiling) {
            return false;
        }
        do {
            int victim = dropper.victim(arrivingClass, nowNanos);
            if (victim == arrivingClass) {
                return false;
            }
            pushOut(victim, nowNanos);
        } while (used(arrivingClass) + cost > ceiling);
        return true;
    }

    private void pushOut(int classIndex, long nowNanos) {
        QueueSet child = child(classIndex);
        if (child == null) {
            evict(Objects.requireNonNull(backlog.at(classIndex).queue.pollLast()), DropReason.PUSHED_OUT, nowNanos);
        } else {
            int latestClass = child.backlog.classOf(child.backlog.newest()).index;
            child.pushOut(child.dropper.victim(latestClass, nowNanos), nowNanos);
        }
    }

    private boolean survives(Packet packet, Verdict verdict) {
        if (verdict != Verdict.MARK || !DsField.isEcnCapable(packet)) {
            return false;
        }
        DsField.markCongestion(packet);
        tree.events().marked(packet);
        return true;
    }

    /** Drops an arrival, which only the droppers from here outwards have seen. */
    private void refuse(Packet packet, DropReason reason, long nowNanos) {
        for (QueueSet set = this; set != null; set = set.parent) {
            set.dropper.dropped(set.backlog.classOf(packet).index, packet, nowNanos);
        }
        tree.events().dropped(packet, reason);
    }

    /** Drops a packet that has left its FIFO, but that the sets from here outwards still count. */
    private void evict(Packet packet, DropReason reason, long nowNanos) {
        for (QueueSet set = this; set != null; set = set.parent) {
            ClassBacklog held = set.backlog.classOf(packet);
            int c = held.index;
            set.dropper.dropped(c, packet, nowNanos);
            set.backlog.subtract(held, packet);
            set.scheduler.removed(c, packet, nowNanos);
        }
        tree.events().dropped(packet, reason);
    }

    private static DropReason reasonFor(Verdict verdict) {
        return verdict == Verdict.FULL ? DropReason.QUEUE_FULL : DropReason.EARLY;
    }
}
