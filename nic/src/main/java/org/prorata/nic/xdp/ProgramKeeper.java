package org.prorata.nic.xdp;

import org.prorata.nic.bpf.Assembler;
import org.prorata.nic.bpf.BpfObject;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.SystemCallException;

/**
 * Gives a device its program again after each loss of carrier. Some drivers forget it when they are reset, while the
 * kernel still lists it. Attaching anew would reset many a NIC, and so never end; replacing a program resets none.
 */
final class ProgramKeeper {
    private final BpfObject link;
    private final Assembler program;
    private final boolean multiBuffer;
    private int carrierChanges;

    ProgramKeeper(BpfObject link, Assembler program, boolean multiBuffer, DeviceInfo device) {
        this.link = link;
        this.program = program;
        this.multiBuffer = multiBuffer;
        this.carrierChanges = device.details().carrierChanges();
    }

    /** Says whether the device still has the program. */
    boolean follow(DeviceInfo current) {
        if (!current.up() || current.details().carrierChanges() == carrierChanges) {
            return true;
        }
        carrierChanges = current.details().carrierChanges();
        // The kernel does not pass on a program that it believes the driver has, so this is a fresh copy.
        try (BpfObject copy = BpfObject.xdpProgram(program, multiBuffer)) {
            link.replaceProgram(copy);
            return true;
        } catch (SystemCallException e) {
            return false;
        }
    }
}
