package org.taktbus.engine.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The cause of a failed file operation in words; the JDK often gives only the path. */
public final class FileErrors {
    private FileErrors() {}

    /** Why it failed, without the file's name. */
    public static String reason(IOException failure) {
        String reason = switch (failure) {
            case NoSuchFileException _ -> "no such file or folder";
            case AccessDeniedException _ -> "permission denied";
            case FileSystemException other -> other.getReason();
            default -> failure.getMessage();
        };
        return reason != null ? reason : failure.toString();
    }
}
