package org.prorata.qdisc;

import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketQueue;
import org.prorata.qdisc.spi.Queues;

/** The packets of one queue set, and their counts. Sets of classes are bit masks, hence the limit of 64 classes. */
final class Backlog implements Queues {
    /** By leaf, and shared by the whole tree. */
    private final PacketQueue[] leaves;

    /** Class c holds the leaves from {@code firstLeaf[c]} up to {@code firstLeaf[c + 1]}. */
    private final int[] firstLeaf;

    private final RandomGenerator random;
    private final ClassBacklog[] classes;
    private final ClassBacklog[] classOfLeaf;
    private final boolean flat;
    private int packets;
    private long bytes;
    private long backlogged;
    private long ready;

    Backlog(PacketQueue[] leaves, int[] firstLeaf, RandomGenerator random) {
        this.leaves = leaves;
        this.firstLeaf = firstLeaf;
        this.random = random;
        this.classes = new ClassBacklog[firstLeaf.length - 1];
        this.classOfLeaf = new ClassBacklog[leaves.length];
        for (int c = 0; c < classes.length; c++) {
            classes[c] = new ClassBacklog(c, leaves[firstLeaf[c]]);
            Arrays.fill(classOfLeaf, firstLeaf[c], firstLeaf[c + 1], classes[c]);
        }
        this.flat = leaves.length == classes.length;
    }

    ClassBacklog at(int classIndex) {
        return classes[classIndex];
    }

    /** The class that a packet's leaf is in. */
    ClassBacklog classOf(Packet packet) {
        return classOfLeaf[packet.classIndex];
    }

    void add(ClassBacklog held, Packet packet) {
        packets++;
        bytes += packet.ipLength;
        held.packets++;
        held.bytes += packet.ipLength;
        backlogged |= 1L << held.index;
    }

    void subtract(ClassBacklog held, Packet packet) {
        packets--;
        bytes -= packet.ipLength;
        held.bytes -= packet.ipLength;
        // Whether a class has just emptied is a toss-up that the processor cannot predict, so do not branch on it.
        long emptied = (--held.packets - 1L) >>> 63;
        backlogged &= ~(emptied << held.index);
    }

    /** The packet that arrived last. There must be one. */
    Packet newest() {
        return newest(0, classes.length);
    }

    long backlogged() {
        return backlogged;
    }

    void setReady(long mask) {
        ready = mask;
    }

    boolean isBacklogged(int classIndex) {
        return contains(backlogged, classIndex);
    }

    @Override
    public boolean isReady(int classIndex) {
        return contains(ready, classIndex);
    }

    @Override
    public int packets() {
        return packets;
    }

    @Override
    public long bytes() {
        return bytes;
    }

    @Override
    public int packets(int classIndex) {
        return classes[classIndex].packets;
    }

    @Override
    public long bytes(int classIndex) {
        return classes[classIndex].bytes;
    }

    @Override
    public Packet head(int classIndex) {
        return Objects.requireNonNull(flat ? leaves[classIndex].first() : oldest(classIndex), "the class is empty");
    }

    @Override
    public Packet tail(int classIndex) {
        return newest(classIndex, classIndex + 1);
    }

    @Override
    public int firstReady() {
        return lowest(ready);
    }

    @Override
    public int nextReady(int classIndex) {
        return lowest(ready & (-2L << classIndex));
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    private @Nullable Packet oldest(int classIndex) {
        Packet oldest = null;
        for (int leaf = firstLeaf[classIndex]; leaf < firstLeaf[classIndex + 1]; leaf++) {
            Packet first = leaves[leaf].first();
            if (first != null && (oldest == null || first.sequence < oldest.sequence)) {
                oldest = first;
            }
        }
        return oldest;
    }

    private Packet newest(int fromClass, int toClass) {
        Packet newest = null;
        for (int leaf = firstLeaf[fromClass]; leaf < firstLeaf[toClass]; leaf++) {
            Packet last = leaves[leaf].last();
            if (last != null && (newest == null || last.sequence > newest.sequence)) {
                newest = last;
            }
        }
        return Objects.requireNonNull(newest, "the class is empty");
    }

    private static int lowest(long mask) {
        return mask == 0 ? NONE : Long.numberOfTrailingZeros(mask);
    }

    private static boolean contains(long mask, int classIndex) {
        return classIndex >= 0 && classIndex < Long.SIZE && (mask >>> classIndex & 1) != 0;
    }
}
