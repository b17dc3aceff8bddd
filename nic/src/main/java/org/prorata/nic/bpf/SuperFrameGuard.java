package org.prorata.nic.bpf;

import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.device.DeviceLookup;
import org.prorata.nic.device.Offloads;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.SystemCallException;

/** Keeps super-frames from a driver that could not cut them, by an XDP program that passes every frame. */
public final class SuperFrameGuard {
    private static final int XDP_PASS = 2;

    private SuperFrameGuard() {}

    /**
     * A veth's peer stops segmentation offload for native XDP, and a NIC's receive offloads stop for generic XDP.
     *
     * @return whether no super-frame can come now
     */
    public static boolean attach(DeviceInfo device, Resources owner) {
        if (!device.isVeth() && !device.physical()) {
            return false;
        }
        Assembler pass = new Assembler().move(Assembler.Register.R0, XDP_PASS).exit();
        try (BpfObject program = BpfObject.xdpProgram(pass, true)) {
            owner.add(() -> Offloads.restore(device));
            owner.add(program.attach(device.index(), device.isVeth()));
        } catch (SystemCallException e) {
            return false;
        }
        // A NIC that does not even report its queues may be fed by a hypervisor, which no setting here restrains.
        return device.isVeth()
                || DeviceLookup.find(device.name())
                        .filter(now -> !now.coalesces() && now.queues().isPresent())
                        .isPresent();
    }
}
