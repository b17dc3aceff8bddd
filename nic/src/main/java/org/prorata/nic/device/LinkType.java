package org.prorata.nic.device;

/** What a device's frames start with: one of the kernel's {@code ARPHRD} numbers. */
public record LinkType(int number) {
    public static final LinkType ETHERNET = new LinkType(1);
    public static final LinkType NONE = new LinkType(0xfffe);

    /** Completes "it is …". */
    public String description() {
        return switch (number) {
            case 1 -> "an Ethernet device";
            case 32 -> "an InfiniBand device";
            case 256 -> "a SLIP line";
            case 280 -> "a CAN bus";
            case 512 -> "a PPP link";
            case 519 -> "a raw-IP modem";
            case 768 -> "an IP-in-IP tunnel";
            case 769 -> "an IPv6 tunnel";
            case 772 -> "a loopback device";
            case 776 -> "a SIT tunnel";
            case 778, 823 -> "a GRE tunnel";
            case 801, 802, 803 -> "a Wi-Fi monitor";
            case 0xfffe -> "a device with no link-layer header";
            default -> "a device of hardware type " + number;
        };
    }
}
