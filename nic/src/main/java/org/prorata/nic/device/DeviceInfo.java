package org.prorata.nic.device;

import java.util.Optional;
import java.util.Set;
import org.prorata.core.header.Ethernet;
import org.prorata.core.plan.Device;
import org.prorata.nic.netlink.LinkDetails;

/**
 * A network device as it was when it was looked up.
 *
 * @param up whether it is switched on and has a carrier
 * @param physical whether it sits on a bus, as a real or an emulated NIC does
 * @param bitsPerSecond a physical NIC's speed, or {@link LinkSpec#UNLIMITED}
 * @param queues empty if the device does not say
 * @param offloads those that are switched on
 */
public record DeviceInfo(
        String name,
        int index,
        LinkType type,
        long mac,
        int mtu,
        boolean up,
        boolean physical,
        long bitsPerSecond,
        Optional<Queues> queues,
        Set<Offload> offloads,
        LinkDetails details) {

    /** The queues in use, and how many frames the NIC's own ring holds on each that receives; 0 if it has none. */
    public record Queues(int receive, int send, int ringFrames) {}

    public DeviceInfo {
        offloads = Set.copyOf(offloads);
    }

    public Device toDevice() {
        int tagBytes = details.kind().equals("vlan") ? Ethernet.TAG_BYTES : 0;
        return new Device(mac, mtu, bitsPerSecond, up, isHeaderless(), tagBytes);
    }

    /** Whether it carries bare IP packets, as TUN and WireGuard do. */
    public boolean isHeaderless() {
        return type.equals(LinkType.NONE);
    }

    /** XDP on a veth has an effect that no other device shares, and that none reports: its peer stops offloading. */
    public boolean isVeth() {
        return details.kind().equals("veth");
    }

    /** The receive queues in use or, if it does not say, the most that there can be. */
    public int receiveQueues() {
        return queues.map(Queues::receive).orElse(details.allocatedReceiveQueues());
    }

    /** Whether the NIC itself joins the frames that it receives. */
    public boolean coalesces() {
        return offloads.contains(Offload.LRO) || offloads.contains(Offload.HARDWARE_GRO);
    }

    /** The longest frame that it carries, with room for two VLAN tags. */
    public int maxFrameBytes() {
        return mtu + Ethernet.HEADER_BYTES + 2 * Ethernet.TAG_BYTES;
    }
}
