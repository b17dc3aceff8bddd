package org.prorata.nic.port;

import org.prorata.core.packet.Packet;

/** The sending half of a port. Its methods are {@link Port}'s, and only the port's worker calls them. */
public interface FrameSender {
    int send(Packet[] packets, int offset, int count);

    long unsentBytes();

    /** How many times the device has been seen to turn a frame away. Any thread may ask. */
    long refusals();

    /** Goes on with what a busy device left unfinished. It is called on every poll. */
    default void flush() {}

    default long collectDiscardedFrames() {
        return 0;
    }
}
