package org.prorata.nic.xdp;

import java.util.Optional;
import java.util.Set;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.device.LinkType;
import org.prorata.nic.device.Offload;
import org.prorata.nic.netlink.LinkDetails;

/** The answers of a NIC that is not there. Tests change the fields. */
final class FakeNic {
    int mtu = 1500;
    boolean physical = true;
    Optional<DeviceInfo.Queues> queues = Optional.of(new DeviceInfo.Queues(4, 4, 256));
    Set<Offload> offloads = Set.of();
    String kind = "";
    String qdisc = "mq";

    DeviceInfo info() {
        LinkDetails details = new LinkDetails(kind, qdisc, false, 8, 0, LinkDetails.Losses.NONE);
        return new DeviceInfo(
                "eth0", 2, LinkType.ETHERNET, 2, mtu, true, physical, 1_000_000_000, queues, offloads, details);
    }
}
