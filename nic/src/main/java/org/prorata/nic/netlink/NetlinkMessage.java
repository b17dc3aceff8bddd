package org.prorata.nic.netlink;

import java.util.OptionalLong;
import org.prorata.core.address.IpAddress;
import org.prorata.core.address.IpPrefix;

/** What the kernel says over rtnetlink, as far as a router cares. Devices are named by the kernel's index. */
public sealed interface NetlinkMessage {
    /**
     * A device, with its {@code IFF_*} flags.
     *
     * @param ipv6MtuBytes {@code net.ipv6.conf.DEVICE.mtu}, or 0 if the device has no IPv6
     */
    record Link(boolean removed, int device, String name, int flags, int mtuBytes, int ipv6MtuBytes)
            implements NetlinkMessage {}

    /** A device's address. It is not usable while duplicate address detection runs, nor after that fails. */
    record Address(boolean removed, int device, IpPrefix address, boolean usable) implements NetlinkMessage {}

    /**
     * An entry of the ARP or NDP table.
     *
     * @param mac empty while the kernel has no address to send to
     * @param permanent whether an operator set it
     * @param upkeep who else looks after it
     */
    record Neighbour(int device, IpAddress address, OptionalLong mac, boolean permanent, Upkeep upkeep)
            implements NetlinkMessage {}

    /**
     * The flags that a request about a neighbour clears unless it repeats them.
     *
     * @param extendedFlags {@code NTF_EXT_*}, such as {@code managed}
     */
    record Upkeep(boolean externallyLearnt, int extendedFlags) {
        static final Upkeep NONE = new Upkeep(false, 0);
    }

    /** A change to the routes for a prefix. A dump lists them as appended, in order of preference. */
    record RouteChange(Change change, IpPrefix prefix, KernelRoute route) implements NetlinkMessage {}

    /** Where a route goes among those of the same prefix, table and metric. */
    enum Change {
        PREPEND,
        APPEND,
        REPLACE,
        REMOVE
    }

    /** A next-hop object is gone, and its routes with it. */
    record NextHopRemoved() implements NetlinkMessage {}

    /** The table changed under a dump, which may therefore lack entries. */
    record Interrupted() implements NetlinkMessage {}

    /** The end of a dump or the answer to a request, with an {@code errno} or 0. */
    record Done(int error) implements NetlinkMessage {}
}
