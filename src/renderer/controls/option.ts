export interface Option<Value> {
  readonly value: Value
  readonly label: string
  /** In a select box, the heading that it stands under. A group's options must be neighbours. */
  readonly group?: string
}

export interface MenuItem {
  readonly label: string
  readonly detail?: string
  readonly disabled?: boolean
  run(): unknown
}
