package org.prorata.core.plan;

import org.prorata.core.link.LinkSpec;

/**
 * What the router knows of a network device.
 *
 * @param bitsPerSecond a physical NIC's speed, or {@link LinkSpec#UNLIMITED}
 * @param pointToPoint whether link-layer addresses do not matter, as in a tunnel or a simulation: every frame is for
 *     the router, and no next hop needs resolving
 * @param tagBytes what the device adds to each frame, as a VLAN's does
 */
public record Device(long mac, int mtu, long bitsPerSecond, boolean up, boolean pointToPoint, int tagBytes) {
    public Device(long mac, int mtu, long bitsPerSecond, boolean up, boolean pointToPoint) {
        this(mac, mtu, bitsPerSecond, up, pointToPoint, 0);
    }

    public static Device simulated(int mtu) {
        return new Device(0x0200_0000_0001L, mtu, LinkSpec.UNLIMITED, true, true);
    }

    public Device down() {
        return new Device(mac, mtu, bitsPerSecond, false, pointToPoint, tagBytes);
    }
}
