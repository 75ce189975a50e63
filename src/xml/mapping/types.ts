export type FieldType = "string" | "number" | "boolean" | "date";

/** How one value of an application's JSON corresponds to a part of a document. */
export interface Field {
  /** Relative to the enclosing field: `a/b`, `a/@id`, `@id`, or `.` for its own text. The default is the field's name. */
  readonly path?: string;
  readonly type?: FieldType;
  readonly required?: boolean;
  readonly list?: boolean;
  readonly default?: unknown;
  readonly pattern?: string | RegExp;
  readonly enum?: readonly (string | number | boolean)[];
  /** Writes the text as CDATA. */
  readonly cdata?: boolean;
  /** A text is short for `{path}`. */
  readonly fields?: { readonly [name: string]: Field | string };
}

export interface Mapping extends Field {
  readonly path: string;
}

type Single<F> = F extends { fields: infer Fields }
  ? Entries<Fields>
  : F extends { enum: readonly (infer Choice)[] }
    ? Choice
    : F extends { type: "number" }
      ? number
      : F extends { type: "boolean" }
        ? boolean
        : string;

type AlwaysThere = { required: true } | { list: true } | { default: unknown };

type Entries<Fields> = Flat<
  { -readonly [Name in keyof Fields as Fields[Name] extends AlwaysThere ? Name : never]: Mapped<Fields[Name]> } & {
    -readonly [Name in keyof Fields as Fields[Name] extends AlwaysThere ? never : Name]?: Mapped<Fields[Name]>;
  }
>;

type Flat<T> = { [Name in keyof T]: T[Name] } & {};

/** The type of what a mapping reads. */
export type Mapped<F> = F extends { list: true }
  ? Single<F>[]
  : Single<F> | (F extends { default: null } ? null : never);
