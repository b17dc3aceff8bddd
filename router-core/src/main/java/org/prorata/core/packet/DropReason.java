package org.prorata.core.packet;

import java.util.Locale;

/** Why a packet was lost. The labels appear in metrics and JSON, so they never change. */
public enum DropReason {
    /** The kernel's receive ring was full. */
    KERNEL_OVERRUN,
    NO_BUFFER,
    /** Longer than the router's buffers, or a super-frame that cannot be segmented. */
    OVERSIZE,
    TRUNCATED,
    BAD_HEADER,
    BAD_CHECKSUM,
    /** Sent to another station's link-layer address. */
    OTHER_HOST,
    /** Neither IP nor ARP, or tagged for a VLAN. */
    NOT_IP,
    MARTIAN,
    /** Broadcast or multicast that is not for the router. */
    NOT_UNICAST,
    SOURCE_ROUTED,
    TTL_EXPIRED,
    NO_ROUTE,
    BLACKHOLE,
    TOO_BIG,
    NO_NEIGHBOUR,
    /** A rule said {@code drop}. */
    RULE,
    /** It did not fit in a leaky bucket. */
    SHAPER,
    /** It arrived at a full queue. */
    QUEUE_FULL,
    /** It was taken from the queue to make room for another. */
    PUSHED_OUT,
    /** A dropper chose it before the queue was full. */
    EARLY,
    /** The link's emulated random loss. */
    LINK_LOSS,
    /** The device is down or gone, or refused the frame. */
    SEND_FAILED,
    /** The worker that owns the next stage had no room for it. */
    WORKER_BUSY,
    /** A reload removed its interface. */
    INTERFACE_REMOVED,
    /** The NIC had no room for it. */
    DEVICE_OVERRUN;

    private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

    public String label() {
        return label;
    }
}
