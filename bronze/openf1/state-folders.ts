/** Replies that are not published yet. */
export const INBOX = "inbox";
/** Replies that could not be used, kept for a person to read. */
export const REJECTED = "rejected";
