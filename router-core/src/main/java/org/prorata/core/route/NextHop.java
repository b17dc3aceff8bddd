package org.prorata.core.route;

import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;

/**
 * One way out.
 *
 * @param outInterface an index into the plan's interfaces
 * @param gateway null if the destination is on the link
 * @param weight this hop's share of a multipath route's flows
 * @param mtuBytes the longest IP packet that may go this way, if the interface allows it too
 */
public record NextHop(int outInterface, @Nullable IpAddress gateway, int weight, int mtuBytes) {
    public static final int ANY_MTU = Integer.MAX_VALUE;

    public NextHop(int outInterface, @Nullable IpAddress gateway, int weight) {
        this(outInterface, gateway, weight, ANY_MTU);
    }

    /** The MTU of this way on an interface with the given one. */
    public int mtuWithin(int interfaceMtuBytes) {
        return Math.min(mtuBytes, interfaceMtuBytes);
    }
}
