package org.prorata.core.packet;

import java.util.function.ObjLongConsumer;

/** One worker's access to a device. Only that worker calls it, and it neither blocks nor allocates. */
public interface Port {
    /** From {@link #send}: the first packet can never be sent. */
    int REFUSED = -1;

    /**
     * Takes frames that have arrived, oldest first, as they would be on a wire: checksums finished, super-frames
     * segmented, VLAN tags in place. A segment may leave its payload in its {@link Packet#superFrame}. The caller owns them. Each has its {@link Packet#arrivalNanos} set, to {@code
     * nowNanos} if the driver knows no better.
     *
     * @return how many were put at the start of {@code into}; fewer than its length means that no more are waiting
     */
    int receive(Packet[] into, long nowNanos);

    /**
     * Sends packets in order, with as few system calls as it can. The port owns and releases those that it takes.
     *
     * @return how many it took; 0 if it is busy and wants them offered again; or {@link #REFUSED}
     */
    int send(Packet[] packets, int offset, int count);

    /**
     * Whether {@link #send} takes packets that are still segments of a {@link SuperFrame}, and sends each run that {@link
     * Packet#continuesPrevious} marks as one frame. It then takes such a run whole or not at all.
     */
    default boolean joinsSegments() {
        return false;
    }

    /**
     * About how many bytes of the frames that {@link #send} took are still in the kernel or the NIC. It may make a
     * system call.
     */
    default long unsentBytes() {
        return 0;
    }

    /** Reports frames that {@link #send} took and the device then threw away, since the last call. Called rarely. */
    default long collectDiscardedFrames() {
        return 0;
    }

    /** Reports frames lost before {@link #receive} since the last call. Called rarely; it may make a system call. */
    default void collectLosses(ObjLongConsumer<DropReason> losses) {}
}
