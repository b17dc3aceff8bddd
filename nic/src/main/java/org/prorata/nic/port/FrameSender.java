package org.prorata.nic.port;

import org.prorata.core.packet.Packet;
import org.prorata.core.packet.SuperFrame;

/** The sending half of a port. Its methods are {@link Port}'s, and only the port's worker calls them. */
public interface FrameSender {
    /** How many packets from {@code first} on are to leave as one frame. */
    static int runLength(Packet[] packets, int first, int end) {
        SuperFrame source = packets[first].superFrame;
        int next = first + 1;
        while (source != null && next < end && packets[next].continuesPrevious && packets[next].superFrame == source) {
            next++;
        }
        return next - first;
    }

    int send(Packet[] packets, int offset, int count);

    long unsentBytes();

    default boolean joinsSegments() {
        return false;
    }

    /** How many times the device has been seen to turn a frame away. Any thread may ask. */
    long refusals();

    /** Goes on with what a busy device left unfinished. It is called on every poll. */
    default void flush() {}

    default long collectDiscardedFrames() {
        return 0;
    }
}
