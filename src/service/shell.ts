import * as sdk from "@oracle/bots-node-sdk";
import type { ComponentShell, CustomComponentMetadata } from "@oracle/bots-node-sdk/typings/lib/index";

export interface Metadata {
  version: string;
  components: CustomComponentMetadata[];
}

/** The SDK's own dispatcher, with promises. */
export interface Shell {
  metadata: Metadata;
  /** `mixins` become members of the component's context. */
  invoke(name: string, request: unknown, mixins?: object): Promise<unknown>;
}

const { ComponentRegistry, ComponentShell: createSdkShell } = sdk.Lib as unknown as {
  ComponentRegistry: { create(components: readonly object[]): unknown };
  ComponentShell: typeof ComponentShell;
};

export function createShell(components: readonly object[]): Shell {
  const shell = createSdkShell({}, ComponentRegistry.create(components));
  return {
    metadata: shell.getAllComponentMetadata(),
    invoke: (name, request, mixins = {}) =>
      new Promise((resolve, reject) => {
        shell.invokeComponentByName(name, request, mixins, (error: Error | null, response: unknown) =>
          error ? reject(error) : resolve(response),
        );
      }),
  };
}
