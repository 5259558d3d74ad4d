import { EventEmitter } from 'node:events';
import { Controller, inject, injectable, provide, requestScoped, singleton } from 'plinth-mvc';
import type { Views } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot } from '../harness.js';

const bootWith = (...providers) => boot(() => {}, { providers });

class Clock {}

describe('missing metadata', () => {
  class Undecorated {
    constructor(readonly clock: Clock) {}
  }

  test('a class with parameters and no decorator is named, also deep below a controller', async () => {
    @Controller()
    class HomeController {
      constructor(readonly service: Undecorated) {}
      index() {}
    }
    await expect(boot((r) => r.get('/', HomeController))).rejects.toThrow(
      /^E_MISSING_METADATA: Undecorated has constructor parameters.*\nDecorate it with @injectable\(\)/,
    );
  });

  test('so is an undecorated subclass with parameters of its own', async () => {
    @injectable()
    class Parent {}
    class Child extends Parent {
      constructor(readonly clock: Clock) {
        super();
      }
    }
    await expect(bootWith(Child)).rejects.toThrow('E_MISSING_METADATA: Child has');
  });

  test('so is an undecorated parent whose constructor a subclass inherits', async () => {
    @injectable()
    class Child extends Undecorated {}
    await expect(bootWith(Child)).rejects.toThrow('E_MISSING_METADATA: Undecorated has');
  });

  test('a subclass that fills the parameters itself, or extends a built-in, is fine', async () => {
    class Filled extends Undecorated {
      constructor() {
        super(new Clock());
      }
    }
    class Events extends EventEmitter {}
    const { app } = await bootWith(Filled, Events);
    expect(app.container.resolve(Filled).clock).toBeInstanceOf(Clock);
    expect(app.container.resolve(Events)).toBeInstanceOf(EventEmitter);
  });

  test('a type-only import, an interface and a primitive name the parameter and the fix', async () => {
    interface Options {
      size: number;
    }
    @injectable()
    class TypeOnly {
      constructor(
        readonly clock: Clock,
        readonly views: Views,
      ) {}
    }
    @injectable()
    class Shaped {
      constructor(readonly options: Options) {}
    }
    @injectable()
    class Primitive {
      constructor(readonly name: string) {}
    }
    await expect(bootWith(TypeOnly)).rejects.toThrow(
      'E_UNRESOLVABLE_DEPENDENCY: TypeOnly needs parameter 2, but its type is unknown at run time.\n' +
        'Import the class with `import`, not `import type`, or name a token with @inject().',
    );
    await expect(bootWith(Shaped)).rejects.toThrow('Shaped needs parameter 1');
    await expect(bootWith(Primitive)).rejects.toThrow('Primitive needs parameter 1');
  });
});

test('an unknown token names who needs it, and the fix', async () => {
  @injectable()
  class Mailer {
    constructor(@inject('smtp') readonly smtp: string) {}
  }
  await expect(bootWith(Mailer)).rejects.toThrow(
    /^E_UNKNOWN_SERVICE: Mailer \(parameter 1\) needs 'smtp'.*\n.*config\/container\.ts/,
  );
});

describe('a cycle is printed', () => {
  @injectable()
  class Orders {
    constructor(@inject('billing') readonly billing: object) {}
  }

  test('when it is declared', async () => {
    @injectable()
    class Billing {
      constructor(readonly orders: Orders) {}
    }
    await expect(bootWith(Orders, provide('billing', { useClass: Billing }))).rejects.toThrow(
      /^E_DEPENDENCY_CYCLE: Orders -> 'billing' -> Orders\.\nMove what they need/,
    );
  });

  test('when a factory closes it by asking the container', async () => {
    const billing = provide('billing', { useFactory: (container) => container.resolve(Orders) });
    await expect(bootWith(billing)).rejects.toThrow(
      /^E_DEPENDENCY_CYCLE: 'billing' -> Orders -> 'billing'\.\nMove what they need/,
    );
  });
});

describe('a singleton cannot hold a request-scoped service', () => {
  @requestScoped()
  class Visitor {}

  test('however far down it is', async () => {
    @injectable()
    class Audit {
      constructor(readonly visitor: Visitor) {}
    }
    @singleton()
    class Shop {
      constructor(readonly audit: Audit) {}
    }
    await expect(bootWith(Shop)).rejects.toThrow(
      /^E_CAPTIVE_DEPENDENCY: The singleton Shop .* Shop -> Audit -> Visitor\.\nMake it request-scoped/,
    );
  });

  test('nor through a factory', async () => {
    const declared = provide('shop', { inject: [Visitor], useFactory: (visitor) => visitor });
    const asked = provide('shop', { useFactory: (container) => container.resolve(Visitor) });
    await expect(bootWith(declared)).rejects.toThrow("'shop' -> Visitor");
    await expect(bootWith(asked)).rejects.toThrow(/Visitor is request-scoped.* no singleton can/);
  });
});

test.each([
  [{}, 'one of useClass, useValue, useFactory or useToken'],
  [{ useClass: Clock, lifetime: 'scoped' }, "a lifetime of 'singleton', 'request' or 'transient'"],
])('the recipe %j is refused', async (recipe, wanted) => {
  await expect(bootWith(provide('a', recipe as never))).rejects.toThrow(
    `The provider of 'a' needs ${wanted}`,
  );
});

test("PSR-11's get() names resolve()", async () => {
  const { app } = await boot(() => {}, { providers: [provide('key', { useValue: 1 })] });
  expect(() => app.container.get('key')).toThrow(
    "The container has no get(). Write container.resolve('key').",
  );
  expect(() => app.container.get(Date)).toThrow('Write container.resolve(Date).');
});

test.each([
  [undefined, 'undefined'],
  [provide('key', 5), "'key'"],
  [{ token: 'key', useValue: 5 }, "'key'"],
  [[provide('key', { useValue: 5 })], '[Array]'],
])('%j among the providers stops the boot', async (provider, shown) => {
  await expect(boot(() => {}, { providers: [provider] })).rejects.toThrow(
    `E_INVALID_PROVIDER: The provider ${shown} is not valid. List classes, and the results of provide(`,
  );
});
