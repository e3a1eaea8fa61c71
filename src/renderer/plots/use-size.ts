import { onBeforeUnmount, onMounted, shallowRef, type Ref } from 'vue'

export interface Size {
  widthPx: number
  heightPx: number
}

/** Follows an element's size. It is zero until the element has been laid out. */
export function useSize(element: Readonly<Ref<Element | null>>): Readonly<Ref<Size>> {
  const size = shallowRef<Size>({ widthPx: 0, heightPx: 0 })
  const observer = new ResizeObserver(([{ contentRect }]) => {
    size.value = { widthPx: Math.floor(contentRect.width), heightPx: Math.floor(contentRect.height) }
  })
  onMounted(() => element.value && observer.observe(element.value))
  onBeforeUnmount(() => observer.disconnect())
  return size
}
