const ZERO_WIDTH_SPACE = "\u200b";
const ACTIVE = /[$#](?=\{)|<(?=\S)|\[(?=\/?[#@]|=)|&(?=#?\w+;)/g;

/**
 * Keeps data from acting as FreeMarker or HTML in a chat message. An invisible space after each opener does that and
 * looks the same in every channel, where `&lt;` would show in those that are plain text.
 */
export function inert(text: string): string {
  return text.replace(ACTIVE, `$&${ZERO_WIDTH_SPACE}`);
}
