import { describe, expect, it } from "vitest";
import { programs, runImage } from "../../support/machine.js";

const { module, main } = programs();
const SMALL = { cmdline: "mem=32M" };

describe("memory that runs out", () => {
  it("gives NULL, and what is freed can then serve another size", async () => {
    const image = await main(`static void *held[4096]; int count = 0;
      while ((held[count] = malloc(64 << 10))) count++;
      printf("out: %d\\n", count > 100 && count < 256);
      printf("out: %d\\n", malloc(1 << 20) != NULL);
      while (count--) free(held[count]);
      printf("out: %d\\n", malloc(1 << 20) != NULL);`);
    expect(runImage(image, SMALL).output).toEqual(["1", "0", "1"]);
  });

  it("gives NULL for sizes that no machine has", async () => {
    const image = await module(`volatile size_t huge = -1, over = (4 << 20) + 1;
      pr_info("out: %d %d %d %d\\n", !kmalloc(huge, GFP_KERNEL), !kmalloc(over, GFP_KERNEL), !vmalloc(huge), !__get_free_pages(GFP_KERNEL, 11));`);
    expect(runImage(image, SMALL).output).toEqual(["1 1 1 1"]);
  });

  it("is all there again after everything is freed", async () => {
    const churn = `struct kmem_cache *cache = kmem_cache_create("c", 700, 0, 0, NULL); void *held[40];
      for (int i = 0; i < 40; i++) held[i] = kmem_cache_alloc(cache, GFP_KERNEL);
      for (int i = 0; i < 40; i++) kmem_cache_free(cache, held[i]);
      kmem_cache_destroy(cache); free_pages(__get_free_pages(GFP_KERNEL, 3), 3); vfree(vmalloc(9000));`;
    const [once, often] = await Promise.all([1, 5].map((n) => module(`for (int n = 0; n < ${n}; n++) { ${churn} }`)));
    expect(runImage(often).state.frames.free).toBe(runImage(once).state.frames.free);
  });
});

describe("the allocators", () => {
  it("align a block of pages to its size, and objects as their cache asks", async () => {
    const image = await module(`struct kmem_cache *cache = kmem_cache_create("c", 24, 128, 0, NULL);
      unsigned long a = (unsigned long)kmem_cache_alloc(cache, GFP_KERNEL), b = (unsigned long)kmem_cache_alloc(cache, GFP_KERNEL);
      sink = __get_free_pages(GFP_KERNEL, 4); pr_info("out: %llu %lu %lu\\n", sink % 65536, a % 128, b - a);`);
    expect(runImage(image).output).toEqual(["0 0 128"]);
  });

  it("track a malloc beyond the largest size class", async () => {
    const { reports } = runImage(await main("volatile char *p = malloc(5 << 20); return p[(5 << 20) - 1];"));
    expect(reports).toMatchObject([{ state: "uninitialized", offset: 31 }]);
  });

  it("leave a freed object of a SLAB_TYPESAFE_BY_RCU cache readable", async () => {
    const image = await module(`struct kmem_cache *cache = kmem_cache_create("c", 32, 32, SLAB_TYPESAFE_BY_RCU, NULL);
      u32 *p = kmem_cache_alloc(cache, GFP_KERNEL); WRITE_ONCE(p[0], 1); kmem_cache_free(cache, p);
      sink = READ_ONCE(p[0]); sink = READ_ONCE(p[1]);`);
    expect(runImage(image).reports).toMatchObject([{ state: "uninitialized", offset: 4 }]);
  });

  it("mark only the size that a cache was created with", async () => {
    const image = await module(
      `sink = READ_ONCE(*(u32 *)kmem_cache_alloc(kmem_cache_create("c", 20, 32, 0, NULL), GFP_KERNEL));`,
    );
    expect(runImage(image).reports[0].shadow).toBe("u".repeat(20) + "a".repeat(12));
  });
});
