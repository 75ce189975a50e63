import * as v from "valibot";
import { OdaXmlError, quote } from "../errors";
import { badProperty, takes, type SettingsOf } from "../options";

/** What every call to a server takes. */
export const CALL_OPTIONS = {
  url: { ...takes.text, about: "The address. Beside `connection`, a path from the connection's address." },
  connection: { ...takes.text, about: "The name of an address and login that are kept outside the flow." },
  username: { ...takes.text, about: "The user, for a login with a password." },
  password: { ...takes.text, about: "The user's password." },
  token: { ...takes.text, about: "A bearer token, in place of a user and password." },
  timeoutSeconds: {
    ...takes.kind(
      "a number of seconds above 0, at most 3600",
      v.pipe(v.number(), v.gtValue(0), v.maxValue(3600)),
      "double",
    ),
    default: 25,
    about: "Bounds the whole call, retries included.",
  },
};

export type CallSettings = SettingsOf<typeof CALL_OPTIONS>;

export interface Credentials {
  username?: string;
  password?: string;
  token?: string;
}

/** What the place where a call runs adds to it. */
export interface Surroundings {
  /** Where connections are looked up first. The default is `process.env`. */
  environment?: Record<string, string | undefined>;
  /** Reads a skill's custom parameter. */
  customParameter?: (name: string) => string | undefined;
  /** The default allows every address. */
  allows?: (url: URL) => boolean;
}

export interface Target {
  url: URL;
  credentials: Credentials;
}

type Connection = Credentials & { url?: string };

const PARTS = ["url", "username", "password", "token"] as const;
export const CONNECTION_PREFIX = "ODA_XML_CONNECTION_";

export function resolveTarget(settings: CallSettings, surroundings: Surroundings): Target {
  const { url, connection: name, username, password, token } = settings;
  const own = { username, password, token };
  if (name === undefined) {
    if (url === undefined)
      throw badProperty("url or connection is required", "Give the server's address, or the name of a connection.");
    return { url: parseUrl(url, "url"), credentials: own };
  }

  const { url: address, ...kept } = findConnection(name, surroundings);
  const base = parseUrl(address, `the address of the connection ${name}`);
  const target = url === undefined ? base : parseUrl(url, "url", base);
  if (target.origin !== base.origin) {
    throw new OdaXmlError(
      "HOST_NOT_ALLOWED",
      `the connection ${name} is for ${base.origin}, not for ${target.origin}`,
      {
        hint: "Give url as a path, or leave it out.",
      },
    );
  }
  const credentials: Credentials = (username ?? password ?? token) === undefined ? kept : own;
  if (credentials.username && !credentials.password && !credentials.token) {
    throw badProperty(
      `the login for the connection ${name} has a user but no password`,
      "Sending it so could lock the account.",
    );
  }
  return { url: target, credentials };
}

/** The first source that has any part of a connection must have all of it: the two are never mixed. */
function findConnection(
  name: string,
  { environment = process.env, customParameter }: Surroundings,
): Connection & { url: string } {
  if (!/^[A-Za-z][\w-]*$/.test(name)) throw badProperty("connection must be a name of letters, digits, _ and -");
  const variable = (part: string): string => `${CONNECTION_PREFIX}${name.replace(/-/g, "_")}_${part}`.toUpperCase();
  const parameter = (part: string): string => name + part[0].toUpperCase() + part.slice(1);
  const read = (valueOf: (part: string) => string | undefined): Connection =>
    Object.fromEntries(PARTS.map((part) => [part, valueOf(part) || undefined]));

  const fromEnvironment = read((part) => environment[variable(part)]);
  const isInEnvironment = Object.values(fromEnvironment).some(Boolean);
  const connection = isInEnvironment ? fromEnvironment : read((part) => customParameter?.(parameter(part)));
  if (connection.url) return { ...connection, url: connection.url };
  const other = isInEnvironment ? "" : `, or the skill's custom parameter ${parameter("url")}`;
  throw badProperty(`the connection ${quote(name)} has no address`, `Set ${variable("url")}${other}.`);
}

/** An address may hold a key, so no message repeats it. */
export function parseUrl(text: string, what: string, base?: URL): URL {
  let url: URL | undefined;
  try {
    url = new URL(text.trim(), base);
  } catch {
    // The check below says what is needed.
  }
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    throw badProperty(`${what} must be an address that starts with http:// or https://`);
  if (url.username || url.password) throw badProperty(`${what} must not hold a login`, "Use username and password.");
  return url;
}

/** An address as a message shows it: without its query, which may hold a key. */
export function shown(url: URL): string {
  return url.origin + url.pathname;
}
