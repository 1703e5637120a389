export interface Subscriptions {
}
