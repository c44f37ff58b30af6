const addresses = new Map<string, string>();

/** Says that the files under `folder` are copies of those at `address`. */
export function setAddress(folder: string, address: string): void {
  addresses.set(folder, address);
}

/** Names the files in a message by their addresses in the store, which is where a person can find them. */
export function withAddresses(message: string): string {
  let text = message;
  for (const [folder, address] of addresses) text = text.replaceAll(folder, () => address);
  return text === message ? text : text.replace(/\w+:\/\/\S+/g, (address) => address.replaceAll("\\", "/"));
}
