package org.prorata.qdisc;

import org.prorata.core.packet.PacketQueue;

/** What one class of a queue set holds. It is one object so that a packet looks its class up once. */
final class ClassBacklog {
    final int index;

    /** The class's FIFO or, if it holds a nested set, that of its first leaf. */
    final PacketQueue queue;

    int packets;
    long bytes;

    ClassBacklog(int index, PacketQueue queue) {
        this.index = index;
        this.queue = queue;
    }
}
