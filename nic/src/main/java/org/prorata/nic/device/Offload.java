package org.prorata.nic.device;

/** The receive offloads that decide what a driver can see. */
public enum Offload {
    LRO("rx-lro"),
    HARDWARE_GRO("rx-gro-hw"),
    VLAN_STRIPPING("rx-vlan-hw-parse"),
    SERVICE_VLAN_STRIPPING("rx-vlan-stag-hw-parse");

    private final String label;

    Offload(String label) {
        this.label = label;
    }

    /** The name that {@code ethtool -K} takes. */
    public String label() {
        return label;
    }
}
