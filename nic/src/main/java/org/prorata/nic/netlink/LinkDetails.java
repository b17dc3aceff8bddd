package org.prorata.nic.netlink;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What only netlink says of a device.
 *
 * @param kind as {@code ip link add} names it, such as {@code veth}; empty for hardware
 * @param qdisc the kind of the kernel's root qdisc
 * @param takesSuperFrames whether it is a tap or TUN device whose program may write frames for the kernel to cut
 * @param allocatedReceiveQueues the most that it can have; fewer may be in use
 */
public record LinkDetails(
        String kind,
        String qdisc,
        boolean takesSuperFrames,
        int allocatedReceiveQueues,
        int carrierChanges,
        Losses losses) {

    private static final int IFLA_QDISC = 6;
    private static final int IFLA_LINKINFO = 18;
    private static final int IFLA_STATS64 = 23;
    private static final int IFLA_NUM_RX_QUEUES = 32;
    private static final int IFLA_CARRIER_CHANGES = 35;
    private static final int IFLA_INFO_KIND = 1;
    private static final int IFLA_INFO_DATA = 2;
    private static final int IFLA_TUN_VNET_HDR = 5;

    // Positions in struct rtnl_link_stats64.
    private static final int RX_DROPPED = 6;
    private static final int TX_DROPPED = 7;
    private static final int RX_OVER_ERRORS = 11;
    private static final int RX_FIFO_ERRORS = 14;
    private static final int RX_MISSED_ERRORS = 15;

    /**
     * Frames that the device has lost since it was made.
     *
     * @param overruns for which the NIC had no room
     * @param droppedOnReceipt for any other reason, the kernel's want of a taker among them
     */
    public record Losses(long overruns, long droppedOnReceipt, long droppedOnSending) {
        public static final Losses NONE = new Losses(0, 0, 0);
    }

    /** Reads the body of an {@code RTM_NEWLINK} message. What it lacks gets a neutral value. */
    static LinkDetails parse(ByteBuffer body) {
        Attributes link = new Attributes(body, NetlinkParser.LINK_BYTES);
        Attributes info = link.nested(IFLA_LINKINFO);
        String kind = info.text(IFLA_INFO_KIND);
        ByteBuffer offloadHeader = info.nested(IFLA_INFO_DATA).get(IFLA_TUN_VNET_HDR);
        return new LinkDetails(
                kind,
                link.text(IFLA_QDISC),
                kind.equals("tun") && offloadHeader != null && offloadHeader.limit() > 0 && offloadHeader.get(0) != 0,
                Math.max(1, link.number(IFLA_NUM_RX_QUEUES, 1)),
                link.number(IFLA_CARRIER_CHANGES, 0),
                losses(link.get(IFLA_STATS64)));
    }

    private static Losses losses(@Nullable ByteBuffer statistics) {
        if (statistics == null || statistics.limit() < (RX_MISSED_ERRORS + 1) * Long.BYTES) {
            return Losses.NONE;
        }
        LongBuffer counts = statistics.asLongBuffer();
        // Some drivers give one count under both of these names.
        long fifo = Math.max(counts.get(RX_OVER_ERRORS), counts.get(RX_FIFO_ERRORS));
        return new Losses(counts.get(RX_MISSED_ERRORS) + fifo, counts.get(RX_DROPPED), counts.get(TX_DROPPED));
    }
}
