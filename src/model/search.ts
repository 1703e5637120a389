export interface SearchQuestions {
}
