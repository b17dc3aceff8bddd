package org.prorata.nic.device;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The running kernel's age, for the few abilities that can be neither asked for nor tried without touching traffic. */
public final class KernelVersion {
    private static final Pattern RELEASE = Pattern.compile("(\\d{1,4})\\.(\\d{1,4}).*");

    private KernelVersion() {}

    public static boolean isAtLeast(int major, int minor) {
        Matcher release = RELEASE.matcher(System.getProperty("os.version", ""));
        if (!release.matches()) {
            return true;
        }
        int ownMajor = Integer.parseInt(release.group(1));
        return ownMajor > major || (ownMajor == major && Integer.parseInt(release.group(2)) >= minor);
    }
}
