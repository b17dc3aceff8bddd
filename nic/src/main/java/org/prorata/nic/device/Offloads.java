package org.prorata.nic.device;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.prorata.nic.libc.SystemCallException;

/** Reads a device's offloads, and switches back on those that attaching to it has switched off. */
public final class Offloads {
    private static final int ETHTOOL_GSTRINGS = 0x1b;
    private static final int ETHTOOL_GFEATURES = 0x3a;
    private static final int ETHTOOL_SFEATURES = 0x3b;
    private static final int FEATURE_NAMES = 4;
    private static final int NAME_BYTES = 32;
    private static final int MOST_BLOCKS = 8;

    /** A feature's number differs from kernel to kernel, but not from device to device. */
    private static final Map<Offload, Integer> BITS = new ConcurrentHashMap<>();

    private Offloads() {}

    static Set<Offload> active(DeviceControl device) {
        if (BITS.isEmpty()) {
            device.ethtool(ETHTOOL_GSTRINGS, FEATURE_NAMES).ifPresent(Offloads::learnBits);
        }
        Set<Offload> active = EnumSet.noneOf(Offload.class);
        // After a count come blocks of 32 features: available, requested, active and fixed.
        device.ethtool(ETHTOOL_GFEATURES, MOST_BLOCKS)
                .ifPresent(blocks -> BITS.forEach((offload, bit) -> {
                    if ((blocks.getInt(8 + bit / Integer.SIZE * 16 + 8) >>> bit % Integer.SIZE & 1) != 0) {
                        active.add(offload);
                    }
                }));
        return active;
    }

    /** Puts back the offloads that a device had. The kernel ends LRO and hardware GRO for XDP, and leaves them off. */
    public static void restore(DeviceInfo before) {
        if (!before.coalesces()
                || DeviceLookup.find(before.name())
                        .filter(now ->
                                now.index() == before.index() && !now.offloads().equals(before.offloads()))
                        .isEmpty()) {
            return;
        }
        try (DeviceControl device = new DeviceControl(before.name())) {
            int blocks = device.ethtool(ETHTOOL_GFEATURES)
                    .map(answer -> answer.getInt(4))
                    .orElse(0);
            // Each block says which features to set, and then how.
            int[] words = new int[2 + 2 * blocks];
            words[0] = ETHTOOL_SFEATURES;
            words[1] = blocks;
            BITS.forEach((offload, bit) -> {
                boolean coalescing = offload == Offload.LRO || offload == Offload.HARDWARE_GRO;
                if (coalescing && before.offloads().contains(offload) && bit / Integer.SIZE < blocks) {
                    words[2 + bit / Integer.SIZE * 2] |= 1 << bit % Integer.SIZE;
                    words[3 + bit / Integer.SIZE * 2] |= 1 << bit % Integer.SIZE;
                }
            });
            device.ethtool(words);
        } catch (SystemCallException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void learnBits(ByteBuffer names) {
        Map<Offload, Integer> found = new EnumMap<>(Offload.class);
        for (int bit = 0; bit < Math.min(names.getInt(8), MOST_BLOCKS * Integer.SIZE); bit++) {
            String name = DeviceControl.text(names, 12 + bit * NAME_BYTES);
            for (Offload offload : Offload.values()) {
                if (offload.label().equals(name)) {
                    found.put(offload, bit);
                }
            }
        }
        BITS.putAll(found);
    }
}
