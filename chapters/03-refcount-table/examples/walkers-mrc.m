#import <Foundation/Foundation.h>
#include <pthread.h>
#include <stdio.h>

void *walker(void *argument) {
    id dog = argument;
    for (int i = 0; i < 10000; i++) [dog retain];
    return NULL;
}

int main(void) {
    id dog = [[NSObject alloc] init];

    pthread_t threads[4];
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, walker, dog);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    printf("owners: %lu\n", [dog retainCount]);

    for (int i = 0; i < 40001; i++) [dog release];
}
