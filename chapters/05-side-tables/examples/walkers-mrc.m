#import <Foundation/Foundation.h>
#include <pthread.h>
#include <stdio.h>

@interface Dog : NSObject
@end

void borrow(Dog *dog) {
    [dog retain];
    [dog release];
}

@implementation Dog
- (void)dealloc {
    borrow(self);
    puts("goodbye");
    [super dealloc];
}
@end

void *walk(void *unused) {
    Dog *dog = [[Dog alloc] init];
    for (int i = 0; i < 1000; i++) borrow(dog);
    [dog release];
    return NULL;
}

int main(void) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, walk, NULL);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
}
